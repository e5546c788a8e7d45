import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readTable } from '../../src-core/formats/coombe/namelist.ts';
import { runStudy, studyFromCoombe } from '../../src-core/index.ts';
import { element, every, gap, gapOverPeak, named } from './support.ts';

const FOLDER = new URL('../../../shared/reference/coombe/', import.meta.url);
const hasJobs = existsSync(FOLDER);
if (!hasJobs) console.warn("Skipping CoOMBE's own jobs: ../shared/reference/coombe is absent.");

const textOf = (name: string) => readFileSync(new URL(name, FOLDER), 'utf8');
const column = (file: string, index: number) => readTable(file, textOf(file)).map((row) => row[index]);
const pair = (file: string, index: number) => ({ re: column(file, index), im: column(file, index + 1) });

/** `settings` are added at the end of the control file. */
function runJob(stem: string, settings = '') {
  const files = (name: string) =>
    name === `${stem}_c.dat` ? textOf(name).replace(/^\s*\/\s*$/m, `\n${settings}\n/`) : textOf(name);
  return runStudy(studyFromCoombe(`${stem}_k.dat`, files).study);
}

describe.skipIf(!hasJobs)("CoOMBE's own jobs", () => {
  it('a ladder at rest', async () => {
    const result = await runJob('example');
    expect(element(result, 1, 1).re[0]).toBeCloseTo(0.585372, 6);
    expect(gap(element(result, 1, 2), { re: [-0.0336553], im: [-0.198712] })).toBeLessThan(1e-6);
  });

  it('a weak probe on four warm levels', async () => {
    const coherence = named(await runJob('ladder'), 'rho_2_1');
    expect(gap(coherence.axes[0].values, column('ladder_rho21.dat', 0))).toBeLessThan(1e-9);
    expect(gapOverPeak(every(coherence), pair('ladder_rho21.dat', 1))).toBeLessThan(1e-5);
  });

  it('a Gaussian pulse', async () => {
    const result = await runJob('timedep');
    expect(gap(named(result, 'rho_1_1').re, column('timedep_rho11.dat', 1))).toBeLessThan(1e-5);
    expect(gapOverPeak(every(named(result, 'rho_1_2')), pair('timedep_rho12.dat', 1))).toBeLessThan(1e-5);
  });

  it.each([
    ['rho33_full.dat', ''],
    ['rho33_rate.dat', 'irate = 1'],
  ])('optical pumping: %s', async (file, settings) => {
    expect(
      gapOverPeak(named(await runJob('optical_pumping', settings), 'rho_3_3').re, column(file, 1)),
    ).toBeLessThan(1e-5);
  });

  it.each([
    ['chi_noweakprb.dat', ''],
    ['chi_weakprb_2.dat', 'iweakprb = 1, iladder_wkprb = 2'],
    ['chi_weakprb_3.dat', 'iweakprb = 1, iladder_wkprb = 3'],
  ])('rubidium D1: %s', async (file, settings) => {
    const result = await runJob('Rb85D1', settings);
    const { re, im } = named(result, 'susceptibility');
    for (const [index, values] of [
      [1, re],
      [2, im!],
      [4, named(result, 'absorption').re],
    ] as const)
      expect(gapOverPeak(values, column(file, index))).toBeLessThan(1e-5);
    expect(result.warnings).toEqual([]);
  });

  it('two fields that propagate, within what its mesh in z leaves open', async () => {
    const result = await runJob('prop');
    const leaving = (name: string) => named(result, name).re.slice(-101);
    expect(gapOverPeak(leaving('field1'), column('outamplitudes_z16.dat', 2))).toBeLessThan(0.02);
    expect(gapOverPeak(leaving('field2'), column('outamplitudes_z16.dat', 4))).toBeLessThan(2e-3);
  });
});

const KEYS = "! A job\n&KeyParams nstates=2, nmin=0, nfields=1, filename_controlparams='it''s/c!' ";
const imported = (control: string, keys = '', others: Record<string, string> = {}) => {
  const files: Record<string, string> = {
    k: `${KEYS}${keys} /`,
    "it's/c!": `&controlparams\n${control}\n/`,
    ...others,
  };
  return studyFromCoombe('k', (name) => files[name]);
};

describe('CoOMBE input', () => {
  it('has lists, repeats, sections, nulls and defaults', () => {
    const control = `icalc = 2, iRabi=1 RABIF( 0 , 1,1) = 3.d0 ! either order
      energ_f = , 7 popinit(0:1) = 2*.5 Gamma_decay_f = 2*0., 1.5+1 detuning_fact(:,1) = 0 -1
      ivarydetuning=1 detuning_min=0 detuning_max=2.5 detuning_step=1`;
    const { study } = imported(control, 'filename_defaultdata = "d"', { d: '&defaultdata energ_f = 4, 5 /' });
    expect(study.sweep).toEqual({ detuning: [0, 1, 2.5] });
    expect(study.system).toEqual({
      kind: 'atom',
      levels: [
        { name: '0', energy: 4, population: 0.5, photons: [0] },
        { name: '1', energy: 7, population: 0.5, photons: [1] },
      ],
      fields: [{ transitions: [{ levels: [1, 2], rabi: 3 }], detuning: 'detuning' }],
      decays: [{ from: 2, to: 1, rate: 15 }],
    });
  });

  const timed = 'icalc=1 iRabi=1 inoncw=1 detuning_fact(1,1)=-1 n_time_steps=2 ti=-20 tf=20';

  it.each([
    ['Gs', Math.sqrt(Math.PI / (4 * Math.LN2))],
    ['hs', Math.PI / 2.633916],
    ['sq', 19.5],
    ['ft', 19],
  ])('gives a pulse of type %s its area', async (type, area) => {
    const { study } = imported(
      `${timed} itdfieldsAorB=1 iinterp=0 Rabif(1,0,1)=0.1 pulse_type='${type}' t0=.5 t1=1.5 tw=1`,
    );
    expect(element(await runStudy(study), 2, 2).re[2]).toBeCloseTo(Math.sin(0.1 * Math.PI * area) ** 2, 5);
  });

  it('multiplies complex Rabi frequencies by a complex table', async () => {
    const control = `${timed} itdfieldsAorB=2 filename_tdamps_in='t' cRabif(0,1,1) = (0.06, 0.08)`;
    const { study } = imported(control, 'icmplxfld=1', { t: '0 0 0\n1 0 50\n2 0 1.0+2\n' });
    // Ω = i (0.06 − 0.08i) t/2 has the area θ = 0.2π, and ρ₂₁ = (i/2) (Ω/|Ω|) sin θ.
    const half = Math.sin(0.2 * Math.PI) / 2;
    const { re, im } = element(await runStudy(study), 2, 1);
    expect(gap([re[2], im[2]], [-0.6 * half, 0.8 * half])).toBeLessThan(1e-6);
  });

  it.each([
    ['icalc=2\nRabiff(1,0,1)=1', /line 3: "rabiff".*rabif/],
    ['icalc=2 iRabi=1 Rabif(2,0,1)=1', /no index 2: it runs from 0 to 1/],
    ['icalc=2 iRabi=1 Rabif(1,0,1)=1 Rabif(0,1,1)=2', /conjugates/],
    ['icalc=2 iRabi=0 dip_mom(1,0,1)=1 dip_mom(0,1,1)=1', /both orders/],
    ['popinit = 999999999999*0', /more than its 2/],
    ['icalc = two', /not a number/],
    ['icalc = 4', /from 1 to 3/],
    ['icalc=2 iRabi=1', /couples no states/],
    [`${timed} itdfieldsAorB=2 filename_tdamps_in='absent'`, /absent: the job needs this file/],
  ])('refuses %s', (control, message) => expect(() => imported(control)).toThrow(message));

  it('notices a file that is cut short', () => {
    expect(() => studyFromCoombe('k', () => KEYS)).toThrow(/closing/);
  });
});

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodePart, encodePart } from '../../src-core/formats/parts.ts';
import { mergeShards, runShard, runStudy } from '../../src-core/index.ts';
import { resultSoFar } from '../../src-core/study/assemble.ts';
import { type Executor, thisThread } from '../../src-core/study/dispatcher.ts';
import { withDraws } from '../../src-core/study/draws.ts';
import { type Ledger, sumsIn } from '../../src-core/study/ledger.ts';
import { coordinateStudy } from '../../src-core/study/run.ts';
import { divisionOf } from '../../src-core/study/shards.ts';
import { named, relativeError, tabulated } from '../support/measures.ts';
import { dimer, monomer, natural, range } from '../support/models.ts';
import { c, exp } from '../support/oracle.ts';
import { expectSameResult } from '../support/same-result.ts';

const t = range(0, 8, 9);
const disordered = { ...monomer, sites: [{ energy: 20, disorder: 0.5 }] };
const absorption = { kind: 'absorption', average: 'none', t, frequencies: range(18, 22, 5) };
const ensemble = (method) => natural(disordered, absorption, method);
const swept = (system, method = {}) => ({
  ...natural({ ...system, sites: [{ ...system.sites[0], energy: 'E' }] }, absorption, method),
  sweep: { E: [19.5, 20, 20.5] },
});

async function partsOf(study, count: number): Promise<Uint8Array[]> {
  const parts = [];
  for (let index = 1; index <= count; index++) parts.push(await runShard(study, { index, count }));
  return parts;
}

/** Runs on a ledger, counting the draws that it computes. With `limit`, it is stopped after about that many. */
async function continued(study, ledger: Ledger, limit = Infinity) {
  const [inner, controller] = [thisThread(), new AbortController()];
  let draws = 0;
  const run: Executor['run'] = (task, ...rest) => {
    if (draws >= limit) controller.abort(new Error('stopped'));
    else if (task.kind === 'draws') draws += task.count;
    return inner.run(task, ...rest);
  };
  const result = await coordinateStudy(
    study,
    { concurrency: 1, run },
    { ledger, signal: controller.signal },
  ).catch((error: Error) => expect(error.message).toBe('stopped'));
  return { result, draws };
}

const throughFile = (study, ledger: Ledger) => decodePart(encodePart({ study, ledger })).ledger;

describe('merged shards equal a single run', () => {
  const vibronic = { ...disordered, modes: [{ site: 1, frequency: 1, huangRhys: 0.1 }] };
  const bathed = {
    ...dimer,
    relaxation: {},
    baths: [{ kind: 'drude', reorganization: 0.05, correlationTime: 1 }],
  };
  const anisotropy = { kind: 'fluorescence-anisotropy' };
  const blurred = { ...dimer, sites: dimer.sites.map((site) => ({ ...site, disorder: 0.2 })) };
  test.each([
    ['a fixed number of draws', ensemble({ samples: 50 }), [1, 2, 7, 60]],
    ['fewer draws than replicates', ensemble({ samples: 3 }), [2, 5]],
    ['an automatic number of draws', ensemble({ tolerance: 0.015 }), [2, 9]],
    ['an automatic ensemble that its first round completes', ensemble({ tolerance: 0.4 }), [3]],
    ['automatic truncations', natural(vibronic, absorption, { samples: 6 }), [4]],
    ['ratios of means', natural(blurred, anisotropy, { samples: 6 }), [4]],
    ['a study that cannot be split', natural(monomer, { kind: 'absorption' }), [1, 3]],
    ['a sweep', swept(monomer), [2, 3, 5]],
    ['a sweep of ensembles', swept(disordered, { samples: 20 }), [2, 7]],
    [
      'a comparison',
      { ...natural(bathed, absorption, { tolerance: 0.03 }), compare: ['heom', 'redfield'] },
      [3],
    ],
  ])('%s', async (_name, study, counts) => {
    const single = await runStudy(study);
    for (const count of counts)
      expectSameResult(await mergeShards((await partsOf(study, count)).reverse()), single);
  });

  test('a thousand shards, which leave nothing for the merge to compute', async () => {
    const study = ensemble({ samples: 1100 });
    const parts = await partsOf(study, 1000);
    const [shuffled] = fc.sample(fc.shuffledSubarray(parts, { minLength: 1000 }), { numRuns: 1, seed: 1 });
    let tasks = 0;
    const merged = await mergeShards(shuffled, { onProgress: (fraction) => fraction < 1 && tasks++ });
    expectSameResult(merged, await runStudy(study));
    expect(tasks).toBe(0);
  });

  test('shards foresee all the draws of an automatic ensemble', async () => {
    let tasks = 0;
    const parts = await partsOf(ensemble({ tolerance: 0.01 }), 4);
    const merged = await mergeShards(parts, { onProgress: (fraction) => fraction < 1 && tasks++ });
    expect([merged.settings.samples > 64, tasks]).toEqual([true, 0]);
  });
});

test('faulty sets of parts are refused by name', async () => {
  const study = ensemble({ samples: 8 });
  const [first, second] = await partsOf(study, 2);
  const refusal = (parts) => mergeShards(parts).catch((error: Error) => `${error.name} ${error.message}`);
  const secondOf = async (other, count = 2) => runShard(other, { index: 2, count });
  expect(await refusal([])).toMatch(/InputError There are no parts/);
  expect(await refusal([second])).toMatch(/InputError Shard 1 of 2 is missing/);
  expect(await refusal([first, second, first])).toMatch(/part #3: Shard 1 is repeated/);
  expect(await refusal([first, await secondOf(ensemble({ samples: 8, seed: 2 }))])).toMatch(/another study/);
  expect(await refusal([first, await secondOf(study, 3)])).toMatch(/one of 3 shards/);
  expect(await refusal([first, encodePart(decodePart(second), '0.0.9')])).toMatch(/engine version 0\.0\.9/);
  await mergeShards([first, await secondOf({ ...study, name: 'Renamed' })]);
  const places = fc.nat(second.length - 1);
  fc.assert(
    fc.property(places, fc.nat(7), (place, bit) => {
      expect(() => decodePart(second.with(place, second[place] ^ (1 << bit)))).toThrow(/damaged/);
      expect(() => decodePart(second.subarray(0, place))).toThrow(/damaged/);
    }),
    { seed: 1 },
  );
});

test('an incomplete ensemble merges on request, with a larger and honest error', async () => {
  const exact = tabulated([t], (time) => exp(c(-time / 4 - (0.5 * time) ** 2 / 2, -20 * time)));
  let [squaredErrors, claimed, whole] = [0, 0, 0];
  for (let seed = 0; seed < 20; seed++) {
    const parts = await partsOf(ensemble({ samples: 32, seed }), 5);
    const merged = await mergeShards([parts[3], parts[0]], { incomplete: true });
    expect(merged.settings.samples).toBe(12);
    expect(merged.warnings.join()).toMatch(/Shards 2, 3, 5 of 5 are missing.*incomplete/);
    squaredErrors += relativeError(named(merged, 'correlation'), exact) ** 2;
    const { re, im, standardError } = named(merged, 'correlation');
    claimed += (Math.hypot(...standardError) / Math.hypot(...exact.re, ...exact.im)) ** 2;
    whole +=
      (Math.hypot(...named(await mergeShards(parts), 'correlation').standardError) /
        Math.hypot(...re, ...im)) **
      2;
  }
  expect(Math.sqrt(squaredErrors / claimed)).toBeGreaterThan(0.7);
  expect(Math.sqrt(squaredErrors / claimed)).toBeLessThan(1.4);
  expect(claimed / whole).toBeGreaterThan(2);
  await expect(
    mergeShards((await partsOf(swept(monomer), 2)).slice(1), { incomplete: true }),
  ).rejects.toThrow(/no ensemble/);
});

test.each([
  ['a fixed ensemble', ensemble({ samples: 64 })],
  ['an automatic ensemble', ensemble({ tolerance: 0.01 })],
  ['a sweep of ensembles', swept(disordered, { samples: 32 })],
])('%s that was stopped has a result so far, and resumes without repeating a draw', async (_name, study) => {
  const whole = await continued(study, new Map());
  const ledger: Ledger = new Map();
  const before = await continued(study, ledger, 40);
  const soFar = resultSoFar(study, ledger)!;
  expect(soFar.warnings.join()).toMatch(/ensemble is incomplete/);
  expect(soFar.datasets[0].re.some(Number.isNaN)).toBe('sweep' in study);
  const after = await continued(study, throughFile(study, ledger));
  expect(before.draws + after.draws).toBe(whole.draws);
  expectSameResult(after.result, whole.result);
});

test('a finished ensemble is extended by the new draws alone, and cannot be shortened', async () => {
  const [study, ledger] = [ensemble({ samples: 21 }), new Map()];
  await continued(study, ledger);
  const longer = withDraws(study, 50);
  const { result, draws } = await continued(longer, throughFile(study, sumsIn(ledger)!));
  expect(draws).toBe(29);
  expectSameResult(result, await runStudy(longer));
  await expect(coordinateStudy(withDraws(study, 20), thisThread(), { ledger })).rejects.toThrow(
    /at least 21/,
  );
});

test('the order in which chunks arrive changes no digit', async () => {
  const study = ensemble({ samples: 48_000 });
  const inner = thisThread();
  let turn = 0;
  // Stands in for the solver with sums that round differently in every order.
  const sample = (await runStudy(ensemble({ samples: 2 }))) as never as { datasets: { re: Float64Array }[] };
  const run: Executor['run'] = async (task, ...rest) => {
    if (task.kind !== 'draws') return inner.run(task, ...rest);
    await new Promise((resume) => setTimeout(resume, (turn++ * 7) % 5));
    const re = sample.datasets[0].re.map((_, at) => Math.sin(task.first + task.replicate + at));
    return { ...sample, datasets: [{ ...sample.datasets[0], re, im: undefined }] } as never;
  };
  const [few, many] = [1, 40].map((concurrency) => coordinateStudy(study, { concurrency, run }));
  expect((await many).datasets).toEqual((await few).datasets);
  expect(turn).toBeGreaterThan(2 * 32);
});

test('the library hears of the result so far', async () => {
  const counts = [];
  await runStudy(ensemble({ samples: 64 }), { onInterim: ({ settings }) => counts.push(settings.samples) });
  expect(counts[0]).toBe(8);
});

test('a study tells into how many pieces it falls', () => {
  const studies = [ensemble({ samples: 50 }), swept(monomer), swept(disordered, { samples: 20 })];
  expect(studies.map((study) => divisionOf(study).pieces)).toEqual([50, 3, 60]);
});

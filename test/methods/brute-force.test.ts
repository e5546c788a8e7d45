/** Pulses and orders that the reference files do not cover, against an integration that shares no code with the engine. */
import { describe, expect, test } from 'vitest';
import { datasetOf, relativeError } from '../support/measures.ts';
import { acting, gaussian, natural, NONREPHASING, range, REPHASING } from '../support/models.ts';
import {
  bruteForce,
  c,
  cis,
  dagger,
  dipoleAlong,
  div,
  dot,
  exp,
  loweringOperators,
  mul,
  sum,
} from '../support/oracle.ts';

// Low frequencies keep the oracle's steps few; the rotating-wave approximation holds for it all the same.
const system = {
  kind: 'aggregate',
  sites: [
    { energy: 1.6, dipole: [1, 0.2, 0], anharmonicity: 0.3, upperDipoleRatio: 1.2 },
    { energy: 2.5, dipole: [0.4, 0.8, 0.3] },
  ],
  couplings: [{ sites: [1, 2], value: 0.35 }],
  biexcitonShifts: [{ sites: [1, 2], value: -0.2 }],
  relaxation: { lifetime: 9, siteDephasingTime: 10 },
  jumps: [{ operator: 'ad1 a2 + 0.3 i n1', rate: 0.07 }],
};

function oracleModel(isOpen) {
  const [a1, a2] = loweringOperators([3, 2]);
  const [ad1, ad2] = [dagger(a1), dagger(a2)];
  const [n1, n2] = [dot(ad1, a1), dot(ad2, a2)];
  const upper = sum([1, ad1], [1.2 / Math.SQRT2 - 1, dot(ad1, n1)]);
  const jumps = [
    [a1, 1 / 9],
    [a2, 1 / 9],
    [n1, 0.2],
    [n2, 0.2],
    [sum([1, dot(ad1, a2)], [c(0, 0.3), n1]), 0.07],
  ];
  return {
    hamiltonian: sum(
      [1.6, n1],
      [2.5, n2],
      [0.35, dot(ad1, a2)],
      [0.35, dot(ad2, a1)],
      [-0.15, dot(ad1, ad1, a1, a1)],
      [-0.2, dot(n1, n2)],
    ),
    raising: [0, 1, 2].map((axis) =>
      sum([system.sites[0].dipole[axis], upper], [system.sites[1].dipole[axis], ad2]),
    ),
    jumps: isOpen ? jumps.map(([operator, rate]) => ({ operator, rate })) : [],
    number: sum([1, n1], [1, n2]),
  };
}

/** A chirped Gaussian is a Gaussian of complex variance σ² − iφ″. */
function envelopeOf({ shape, sigma, width, chirp = 0 }) {
  if (shape === 'sech') return (time) => c(1 / (Math.PI * width * Math.cosh(time / width)));
  if (shape === 'sampled') return sampledShape;
  const variance = c(sigma ** 2, -chirp);
  const root = mul(
    c(Math.sqrt(2 * Math.PI * Math.hypot(variance.re, variance.im))),
    cis(Math.atan2(variance.im, variance.re) / 2),
  );
  return (time) => div(exp(div(c(-(time ** 2) / 2), variance)), root);
}

/** Two unequal humps with a cubic phase. */
function sampledShape(time) {
  return mul(c(Math.exp(-((time + 0.5) ** 2)) + 0.5 * Math.exp(-2 * (time - 1) ** 2)), cis(0.05 * time ** 3));
}

const sampleTimes = range(-5, 5, 301).map((time) => time + 0.01 * Math.sin(7 * time));
const sampled = { shape: 'sampled', carrier: 2.2, t: sampleTimes, envelope: sampleTimes.map(sampledShape) };
const pulse = (more = {}) => gaussian({ carrier: 2, ...more });
const circular = [Math.SQRT1_2, c(0, Math.SQRT1_2), 0];

function oraclePulses(pulses, delays) {
  return pulses.map((definition, index) => {
    const centre = -delays.slice(index).reduce((a, b) => a + b, 0);
    const { carrier, amplitude = 1, phase = 0, polarization = [1, 0, 0], interactions } = definition;
    const envelope = envelopeOf(definition);
    const field = (time) =>
      mul(mul(c(amplitude), cis(phase - carrier * (time - centre))), envelope(time - centre));
    return { field, polarization, interactions };
  });
}

const CASES = [
  {
    name: 'chirped pulses',
    pulses: acting([pulse({ chirp: 1.5 }), pulse({ chirp: -0.7 }), pulse()], REPHASING),
    delays: [1, 2],
  },
  {
    name: 'sech pulses',
    pulses: acting({ shape: 'sech', width: 0.6, carrier: 2 }, NONREPHASING),
    delays: [2, 0.5],
  },
  {
    name: 'unevenly sampled pulses',
    pulses: acting([sampled, pulse(), sampled], REPHASING),
    delays: [0.5, 3],
  },
  {
    name: 'three colours, widths, phases and amplitudes',
    pulses: acting(
      [
        pulse({ carrier: 1.2, sigma: 2, phase: 0.4 }),
        pulse({ carrier: 3, sigma: 0.3, amplitude: 2 }),
        pulse({ phase: -1 }),
      ],
      REPHASING,
    ),
    delays: [1.5, -1],
  },
  {
    name: 'circular polarization',
    pulses: acting(pulse({ polarization: circular }), REPHASING),
    delays: [1, 9],
  },
  {
    name: 'the double-quantum direction',
    pulses: acting(pulse(), [
      [1, 0],
      [1, 0],
      [0, 1],
    ]),
    delays: [0.3, 2],
  },
  {
    name: 'the conjugate signal',
    pulses: acting(pulse({ polarization: circular }), [
      [1, 0],
      [0, 1],
      [0, 1],
    ]),
    delays: [1, 1],
  },
  {
    name: 'a probe well before its pump',
    pulses: acting(pulse({ sigma: 0.4 }), [
      [1, 1],
      [1, 0],
    ]),
    delays: [-5],
  },
  {
    name: 'a pulse that does not act',
    pulses: acting(pulse(), [
      [1, 0],
      [0, 0],
    ]),
    delays: [2],
  },
  {
    name: 'fifth-order pump-probe',
    pulses: acting(pulse(), [
      [2, 2],
      [1, 0],
    ]),
    delays: [1.5],
  },
  {
    name: 'fifth-order two-quantum 2D',
    pulses: acting(pulse(), [
      [0, 2],
      [2, 0],
      [1, 0],
    ]),
    delays: [1, 10],
  },
];

const t = [-1.5, 0, 0.7, 3, 5.2, 9];
const analyzer = [0.6, c(0, 0.8), 0.2];

describe.each([
  { isOpen: true, propagators: ['uf2', 'direct'] },
  { isOpen: false, propagators: ['wavefunction', 'uf2'] },
])('a three-level and a two-level site (open: $isOpen)', ({ isOpen, propagators }) => {
  const model = oracleModel(isOpen);
  const definition = isOpen ? system : { ...system, relaxation: {}, jumps: [] };

  async function expectAgreement(experiment, expected, tolerance = 1e-5) {
    for (const propagator of propagators) {
      const run = (method) =>
        datasetOf(
          natural(
            definition,
            { kind: 'polarization', average: 'none', ...experiment },
            { propagator, ...method },
          ),
        );
      expect(relativeError(await run({ tolerance: 1e-6 }), expected), propagator).toBeLessThan(tolerance);
      expect(relativeError(await run({}), expected), propagator).toBeLessThan(1e-3);
    }
  }

  test.each(CASES)('$name', async ({ pulses, delays }) => {
    const start = -12 - delays.reduce((total, delay) => total + Math.max(0, delay), 0);
    const expected = bruteForce(model, oraclePulses(pulses, delays), dipoleAlong(model, analyzer), {
      start,
      step: 0.02,
      times: t,
    });
    await expectAgreement({ pulses, delays: delays.map((delay) => [delay]), t, analyzer }, expected);
  });

  test('integrated detection is −i ∫ conj(ε) P dt', async () => {
    const pulses = acting(
      [pulse(), pulse({ chirp: 0.5, phase: 1 })],
      [
        [1, 1],
        [1, 0],
      ],
    );
    const [fields, times] = [oraclePulses(pulses, [1]), range(-7, 7, 57)];
    const P = bruteForce(model, fields, dipoleAlong(model, [1, 0, 0]), { start: -8, step: 0.02, times });
    const terms = times.map((time, k) =>
      mul(c(0, -0.25), mul(c(fields[1].field(time).re, -fields[1].field(time).im), c(P.re[k], P.im[k]))),
    );
    const total = (key) => [terms.reduce((value, term) => value + term[key], 0)];
    await expectAgreement(
      { pulses, delays: [[1]], detector: { kind: 'integrated' } },
      { re: total('re'), im: total('im') },
    );
  });

  test('action detection with yields 1 and 2 counts the excitations made, those that have decayed included', async () => {
    const pulses = acting(pulse(), [...REPHASING, [0, 1]]);
    const times = range(-12, 7, 381);
    const number = bruteForce(model, oraclePulses(pulses, [1, 2, 0.5]), model.number, {
      start: -12.5,
      step: 0.025,
      times,
    });
    // Simpson's rule for the photons emitted so far, ∫ ⟨N⟩/T₁ dt.
    const weight = (k) => ((k === 0 || k === 380 ? 1 : k % 2 ? 4 : 2) * 0.05) / 3;
    const total = (values) => [
      values.at(-1) +
        (isOpen ? values.reduce((emitted, value, k) => emitted + (weight(k) * value) / 9, 0) : 0),
    ];
    const experiment = { pulses, delays: [[1], [2], [0.5]], detector: { kind: 'action', yields: [1, 2] } };
    await expectAgreement(experiment, { re: total(number.re), im: total(number.im) });
  });
});

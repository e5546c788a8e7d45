/** Random aggregates and pulses in natural units, for property tests. */
import fc from 'fast-check';
import { acting, impulsive, range, REPHASING } from './models.ts';

export const between = (min, max) =>
  fc.integer({ min: 0, max: 1000 }).map((step) => min + ((max - min) * step) / 1000);
const site = fc.record({
  energy: between(19, 21),
  dipole: fc.tuple(between(0.2, 1), between(-1, 1), between(-1, 1)),
});
const sometimes = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

export const aggregate = fc
  .record({
    sites: fc.array(site, { minLength: 1, maxLength: 3 }),
    coupling: between(-0.6, 0.6),
    temperature: between(0, 1),
    relaxation: fc.record({
      opticalDephasingTime: between(0.5, 20),
      siteDephasingTime: sometimes(between(2, 50)),
      lifetime: sometimes(between(3, 100)),
      transferTime: sometimes(between(2, 50)),
      transferBasis: fc.constantFrom('sites', 'excitons'),
    }),
  })
  .map(({ coupling, ...rest }) => ({
    kind: 'aggregate',
    ...rest,
    couplings: rest.sites.slice(1).map((_, index) => ({ sites: [index + 1, index + 2], value: coupling })),
  }));

const carrier = between(18.5, 21.5);
const pulse = fc.oneof(
  fc.constant(impulsive()),
  fc.record({
    shape: fc.constant('gaussian'),
    sigma: between(0.2, 2.5),
    carrier,
    chirp: sometimes(between(-1, 1)),
  }),
  fc.record({ shape: fc.constant('sech'), width: between(0.3, 1.2), carrier }),
);
export const threePulses = fc.array(pulse, { minLength: 3, maxLength: 3 });

export const echo = (pulses, more = {}) => ({
  kind: 'polarization',
  pulses: acting(pulses, REPHASING),
  delays: [
    [-1, 0, 0.8, 3, 14],
    [0, 2.5, 20],
  ],
  t: range(-3, 15, 13),
  ...more,
});

/** Studies that several benchmarks time. */
import { readFileSync } from 'node:fs';
import { noisy, simulated } from '../fit/support.ts';
import { pathOf } from './timing.ts';

export const examplePath = (name) => pathOf(`../../assets/examples/${name}.json`);

/** The FMO example at one waiting time, averaged over static disorder. */
export function disorderedFmo(samples) {
  const { system, ...study } = JSON.parse(readFileSync(examplePath('fmo-2d'), 'utf8'));
  const sites = system.sites.map((site) => ({ ...site, disorder: 40 }));
  return {
    ...study,
    system: { ...system, sites },
    experiment: { kind: '2d', waitingTimes: [100] },
    method: { samples },
  };
}

export const FIT_PULSES = { shape: 'gaussian', fwhm: 18, carrier: 12520 };

/** A fit of the studies to their own simulated data, with 1 % of noise. */
export async function fitOf(parameters: object, studies: readonly object[]) {
  const exact = await Promise.all(studies.map((study) => simulated(study)));
  return {
    parameters,
    targets: studies.map((study, index) => ({ study, data: noisy(exact[index], 0.01, 1, index) })),
  };
}

/** Studies that several benchmarks time. */
import { readFileSync } from 'node:fs';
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

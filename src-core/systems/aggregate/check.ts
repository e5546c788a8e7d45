/** The rules of an aggregate that relate one field to another. */
import { InputError, type Path } from '../../data/input-error.ts';
import type { OperatorDefinition } from '../../data/operator-text.ts';
import type { Aggregate, Pair } from './schema.ts';

export function checkExists(noun: string, number: number, count: number, path: Path): void {
  if (number >= 1 && number <= count) return;
  const range = count === 0 ? `it has no ${noun}s` : `its ${noun}s are numbered 1 to ${count}`;
  throw new InputError(path, `${noun} ${number} does not exist in this aggregate: ${range}.`);
}

function checkPairs(pairs: readonly Pair[], siteCount: number, key: string): void {
  const seen = new Map<number, number>();
  pairs.forEach(({ sites }, index) => {
    const path = ['system', key, index, 'sites'];
    for (const site of sites) checkExists('site', site, siteCount, path);
    if (sites[0] === sites[1])
      throw new InputError(path, `names site ${sites[0]} twice; give two different sites.`);
    const pair = Math.min(...sites) * (siteCount + 1) + Math.max(...sites);
    const earlier = seen.get(pair);
    if (earlier !== undefined) {
      throw new InputError(path, `repeats the pair of entry #${earlier + 1}; give each pair once.`);
    }
    seen.set(pair, index);
  });
}

export function checkOperator(aggregate: Aggregate, definition: OperatorDefinition, path: Path): void {
  const siteCount = aggregate.sites.length;
  if ('size' in definition) {
    if (definition.size === siteCount) return;
    throw new InputError(
      path,
      `has ${definition.size} rows, but needs one for each of the ${siteCount} sites.`,
    );
  }
  for (const { symbol, index } of definition.terms.flatMap((term) => term.factors)) {
    if (symbol === '|')
      throw new InputError(path, '|1><2| is for "levels" systems. For sites write "ad1 a2".');
    if (symbol.startsWith('b')) checkExists('mode', index + 1, aggregate.modes.length, path);
    else checkExists('site', index + 1, siteCount, path);
  }
}

export function checkAggregate(aggregate: Aggregate): void {
  const { sites, modes, jumps } = aggregate;
  checkPairs(aggregate.couplings, sites.length, 'couplings');
  checkPairs(aggregate.biexcitonShifts, sites.length, 'biexcitonShifts');
  sites.forEach((site, index) => {
    if (site.upperDipoleRatio !== undefined && site.anharmonicity === undefined) {
      const problem = 'this site has two levels. Give it an "anharmonicity" (0 will do) for a third.';
      throw new InputError(['system', 'sites', index, 'upperDipoleRatio'], problem);
    }
    if (aggregate.dipoleCoupling !== undefined && site.position === undefined) {
      const problem = 'is missing. "dipoleCoupling" needs the position of every site.';
      throw new InputError(['system', 'sites', index, 'position'], problem);
    }
  });
  modes.forEach((mode, index) => {
    checkExists('site', mode.site, sites.length, ['system', 'modes', index, 'site']);
    const bound = boundQuanta(mode);
    if (bound < (aggregate.maxQuanta ?? 2)) {
      const problem = `the levels stop rising beyond ${bound} quanta. Lower the anharmonicity or "maxQuanta".`;
      throw new InputError(['system', 'modes', index, 'anharmonicity'], problem);
    }
  });
  jumps.forEach((jump, index) =>
    checkOperator(aggregate, jump.operator, ['system', 'jumps', index, 'operator']),
  );
}

/** The highest level of a mode that still lies above the one before it. */
export function boundQuanta({ frequency, anharmonicity }: Aggregate['modes'][number]): number {
  return anharmonicity > 0 ? Math.ceil(frequency / anharmonicity) : Infinity;
}

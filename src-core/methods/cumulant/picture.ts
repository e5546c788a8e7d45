/** A system as cumulant theory sees it: states, their line shapes, and the rates between them. */
import type { Scope } from '../../numerics/memory.ts';
import { lineshapeOf, type ThermalTerms } from '../../systems/baths/lineshape.ts';
import type { QuantumSystem } from '../../systems/quantum-system.ts';
import { Relaxation } from './relaxation.ts';
import type { RateTheory } from './schema.ts';
import { familiesOf, type Family } from './shifts.ts';
import { States } from './states.ts';

export interface Picture {
  readonly system: QuantumSystem;
  readonly states: States;
  readonly families: readonly Family[];
  readonly relaxation: Relaxation;
  readonly theory: RateTheory;
  readonly tolerance: number;
}

/** The share of the tolerance that the table of g may use. Modified Redfield rates differentiate it twice. */
const TABLE_SHARES = { redfield: 1e-2, foerster: 1e-3, 'modified-redfield': 1e-4 };

export interface PictureOptions extends ThermalTerms, Pick<Picture, 'theory' | 'tolerance'> {
  readonly lifetimeBroadening: boolean;
  /** The highest manifold that is needed. */
  readonly top: number;
}

/** It lasts as long as the scope. */
export function pictureOf(scope: Scope, system: QuantumSystem, options: PictureOptions): Picture {
  const { theory, tolerance } = options;
  const states = new States(scope, system, options.top, theory === 'foerster');
  const families = familiesOf(states, system.baths, (bath) =>
    lineshapeOf(bath, options, TABLE_SHARES[theory] * tolerance),
  );
  const problem = { system, states, families, theory, tolerance };
  return { ...problem, relaxation: new Relaxation(problem, options.lifetimeBroadening) };
}

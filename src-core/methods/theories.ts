/** Every theory, by the `kind` of its method. */
import { diffusionCircuit } from './circuits/diffusion.ts';
import { lowRankCircuit } from './circuits/low-rank.ts';
import { neuralCircuit } from './circuits/neural.ts';
import { qite } from './circuits/qite.ts';
import { dilationOver } from './circuits/svd.ts';
import { cumulant } from './cumulant/theory.ts';
import { fermionicHeom } from './fermionic/theory.ts';
import { gqmeOver } from './gqme/theory.ts';
import { heom } from './heom/theory.ts';
import { hops } from './hops/theory.ts';
import { lindblad } from './lindblad/theory.ts';
import { lowRank } from './low-rank/theory.ts';
import { lscii } from './lscii/theory.ts';
import { neural } from './neural/theory.ts';
import { redfield } from './redfield/theory.ts';
import type { SettledMethod } from './schema.ts';
import type { Theory } from './theory.ts';

const THEORIES: { readonly [Kind in SettledMethod['kind']]: Theory<Extract<SettledMethod, { kind: Kind }>> } =
  {
    lindblad,
    cumulant,
    'modified-redfield': cumulant,
    foerster: cumulant,
    redfield,
    heom,
    hops,
    lscii,
    gqme: gqmeOver(theoryOf),
    'fermionic-heom': fermionicHeom,
    'low-rank': lowRank,
    neural,
    'low-rank-circuit': lowRankCircuit,
    'neural-circuit': neuralCircuit,
    qite,
    'diffusion-circuit': diffusionCircuit,
    'svd-dilation': dilationOver(theoryOf),
  };

/** What "auto" tries for a system with baths: the exact theories, if they are quick, and then the approximations. */
export const FOR_BATHS: Readonly<Record<'exact' | 'approximate', readonly SettledMethod['kind'][]>> = {
  exact: ['heom'],
  approximate: ['cumulant', 'redfield'],
};

export function theoryOf({ kind }: SettledMethod): Theory {
  return THEORIES[kind];
}

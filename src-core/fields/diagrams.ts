/** Double-sided Feynman diagrams in the rotating-wave approximation. Source: Rose and Krich 2021, Sec. II. */
import { InputError, type Path } from '../data/input-error.ts';

/** Ket or bra, up or down one manifold. */
export type Action = 'Ku' | 'Kd' | 'Bu' | 'Bd';

export const ACTIONS: readonly Action[] = ['Ku', 'Kd', 'Bu', 'Bd'];

/** The ket's and the bra's manifold. */
export interface Block {
  readonly ket: number;
  readonly bra: number;
}

export interface Step {
  readonly action: Action;
  /** Counted from 0. */
  readonly pulse: number;
}

/** The interactions from earliest to latest. Emission is not a step. */
export type Diagram = readonly Step[];

/** How many factors of a pulse's field, and of its conjugate, the signal holds. */
export type Interactions = readonly [number, number];

/** 0 where the field ε itself acts (ket up, bra down), 1 where its conjugate does. */
export function conjugationOf(action: Action): 0 | 1 {
  return action === 'Ku' || action === 'Bd' ? 0 : 1;
}

export function blockAfter({ ket, bra }: Block, action: Action): Block {
  const rise = action[1] === 'u' ? 1 : -1;
  return action[0] === 'K' ? { ket: ket + rise, bra } : { ket, bra: bra + rise };
}

export function orderOf(interactions: readonly Interactions[]): number {
  return interactions.reduce((sum, [rotating, conjugate]) => sum + rotating + conjugate, 0);
}

/** The final ket's excitations less the final bra's. */
export function coherenceOrderOf(interactions: readonly Interactions[]): number {
  return interactions.reduce((sum, [rotating, conjugate]) => sum + rotating - conjugate, 0);
}

export interface DiagramRules {
  readonly interactions: readonly Interactions[];
  /** The manifolds that ket and bra must stay within. Both start at 0. */
  readonly lowest: number;
  readonly highest: number;
  /** Whether pulse `earlier` can act before pulse `later`: it must start before that one ends. */
  canPrecede(earlier: number, later: number): boolean;
  /** Nothing can come between two interactions with an impulse. */
  isImpulsive?(pulse: number): boolean;
}

/** Why an interaction cannot come next. */
export type Obstacle =
  | { readonly kind: 'spent' | 'below' | 'above' }
  | { readonly kind: 'early' | 'interrupts'; readonly other: number };

/** A diagram in the making. */
export class DiagramDraft {
  readonly steps: Step[] = [];
  private readonly rules: DiagramRules;
  private readonly remaining: number[][];
  private readonly blocks: Block[] = [{ ket: 0, bra: 0 }];

  constructor(rules: DiagramRules, beginning: Diagram = []) {
    this.rules = rules;
    this.remaining = rules.interactions.map((counts) => [...counts]);
    for (const step of beginning) this.add(step);
  }

  /** How many more times a pulse must act. */
  leftOf(pulse: number): number {
    return this.remaining[pulse][0] + this.remaining[pulse][1];
  }

  obstacleTo({ action, pulse }: Step): Obstacle | undefined {
    const { rules } = this;
    if (this.remaining[pulse][conjugationOf(action)] <= 0) return { kind: 'spent' };
    const { ket, bra } = blockAfter(this.blocks.at(-1)!, action);
    if (Math.min(ket, bra) < rules.lowest) return { kind: 'below' };
    if (Math.max(ket, bra) > rules.highest) return { kind: 'above' };
    const previous = this.steps.at(-1)?.pulse ?? pulse;
    if (previous !== pulse && this.leftOf(previous) > 0 && rules.isImpulsive?.(previous))
      return { kind: 'interrupts', other: previous };
    const overtaken = this.remaining.findIndex(
      (_, other) => other !== pulse && this.leftOf(other) > 0 && !rules.canPrecede(pulse, other),
    );
    return overtaken < 0 ? undefined : { kind: 'early', other: overtaken };
  }

  /** Every allowed way to finish the diagram, lazily, since high orders have millions. */
  *completions(): Generator<Diagram> {
    if (this.steps.length === orderOf(this.rules.interactions)) {
      const { ket, bra } = this.blocks.at(-1)!;
      // An excited population is the least that any detector sees.
      if (ket !== 0 || bra !== 0 || this.rules.lowest < 0) yield [...this.steps];
      return;
    }
    for (const pulse of this.remaining.keys()) {
      for (const action of ACTIONS) {
        if (this.obstacleTo({ action, pulse })) continue;
        this.add({ action, pulse });
        yield* this.completions();
        this.remaining[pulse][conjugationOf(action)]++;
        this.steps.pop();
        this.blocks.pop();
      }
    }
  }

  private add(step: Step): void {
    this.remaining[step.pulse][conjugationOf(step.action)]--;
    this.steps.push(step);
    this.blocks.push(blockAfter(this.blocks.at(-1)!, step.action));
  }
}

/** Every ordering of the interactions that the rules allow, or those that start with `beginning`. */
export function generateDiagrams(rules: DiagramRules, beginning: Diagram = []): Generator<Diagram> {
  return new DiagramDraft(rules, beginning).completions();
}

/** The block before the first interaction, and after each. */
export function blocksOf(diagram: readonly Pick<Step, 'action'>[], startingManifold = 0): Block[] {
  const blocks = [{ ket: startingManifold, bra: startingManifold }];
  for (const { action } of diagram) blocks.push(blockAfter(blocks.at(-1)!, action));
  return blocks;
}

/** Such as "Bu1 Ku2 Bd3", with pulses counted from 1. */
export function diagramName(diagram: Diagram): string {
  return diagram.map(({ action, pulse }) => `${action}${pulse + 1}`).join(' ');
}

export function parseDiagram(text: string, path: Path): Diagram {
  return text
    .trim()
    .split(/\s+/)
    .map((word) => {
      const action = ACTIONS.find((candidate) => word.startsWith(candidate));
      if (action && /^[1-9]\d*$/.test(word.slice(2))) return { action, pulse: Number(word.slice(2)) - 1 };
      const problem = `"${word}" is not an interaction. Write Ku, Kd, Bu or Bd and a pulse number from 1, as in "Bu1 Ku2 Bd3".`;
      throw new InputError(path, problem);
    });
}

export function hasInteractions(diagram: Diagram, interactions: readonly Interactions[]): boolean {
  const countOf = (pulse: number, conjugation: number) =>
    diagram.filter((step) => step.pulse === pulse && conjugationOf(step.action) === conjugation).length;
  const matches = interactions.every((counts, pulse) =>
    counts.every((count, k) => countOf(pulse, k) === count),
  );
  return matches && diagram.length === orderOf(interactions);
}

export const PATHWAYS = [
  'bleach',
  'stimulated emission',
  'excited-state absorption',
  'multiple-quantum',
] as const;

/**
 * Which of PATHWAYS the probing interaction belongs to, from the block that it acts on. Population that has decayed
 * to the ground state therefore counts against the bleach. The last kind probes a coherence between manifolds.
 */
export function pathwayOf({ ket, bra }: Block, action: Action): number {
  if (ket !== bra) return 3;
  if (ket === 0) return 0;
  return action[1] === 'd' ? 1 : 2;
}

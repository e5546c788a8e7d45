/** Says in words why a diagram cannot be built in some way. */
import {
  conjugationOf,
  type Diagram,
  DiagramDraft,
  type DiagramRules,
  generateDiagrams,
  type Interactions,
  orderOf,
  type Step,
} from './diagrams.ts';

const SUBSCRIPTS = '₀₁₂₃₄₅₆₇₈₉';
/** What the field does, and what its conjugate does. */
const EFFECTS = ['take the ket up or the bra down', 'take the ket down or the bra up'];

function wavevector(pulse: number): string {
  return `k${String(pulse + 1).replace(/\d/g, (digit) => SUBSCRIPTS[Number(digit)])}`;
}

/** The phase-matching condition with every interaction written out: "−k₁ + k₂ + k₃", or "2k₁ − 2k₁ + k₂". */
export function directionOf(interactions: readonly Interactions[]): string {
  const terms = interactions.flatMap((counts, pulse) =>
    counts.map((count, conjugation) =>
      count === 0 ? '' : ` ${'+−'[conjugation]} ${count > 1 ? count : ''}${wavevector(pulse)}`,
    ),
  );
  return terms.join('').replace(/^ \+ /, '').replace(/^ − /, '−');
}

function spentReason({ interactions }: DiagramRules, draft: DiagramDraft, { action, pulse }: Step): string {
  const name = `Pulse ${pulse + 1}`;
  if (orderOf([interactions[pulse]]) === 0) return `${name} takes no part in this signal.`;
  if (draft.leftOf(pulse) === 0)
    return `${name} has acted as often as this signal allows. Choose another pulse.`;
  const other = 1 - conjugationOf(action);
  const term = `${'+−'[other]}${wavevector(pulse)}`;
  return `${name} must act as ${term} for the signal to go along ${directionOf(interactions)}: it can only ${EFFECTS[other]}.`;
}

function obstacleReason(rules: DiagramRules, beginning: Diagram, step: Step): string | undefined {
  const draft = new DiagramDraft(rules, beginning);
  const obstacle = draft.obstacleTo(step);
  const side = step.action[0] === 'K' ? 'ket' : 'bra';
  switch (obstacle?.kind) {
    case undefined:
      return undefined;
    case 'spent':
      return spentReason(rules, draft, step);
    case 'below':
      return `The ${side} is in the ground state, and cannot go lower.`;
    case 'above':
      return `The ${side} cannot go higher: the system has no states with ${rules.highest + 1} excitations.`;
    case 'interrupts':
      return `Pulse ${obstacle.other + 1} is impulsive, so nothing can come between its interactions.`;
    case 'early':
      return `Pulse ${step.pulse + 1} cannot act before pulse ${obstacle.other + 1}: at these delays they never overlap. Lengthen the pulses, or shorten the delay.`;
  }
}

/** Why `step` cannot follow `beginning`; undefined if some diagram starts that way. */
export function reasonAgainstStep(rules: DiagramRules, beginning: Diagram, step: Step): string | undefined {
  const reason = obstacleReason(rules, beginning, step);
  if (reason || !generateDiagrams(rules, [...beginning, step]).next().done) return reason;
  return beginning.length + 1 === orderOf(rules.interactions)
    ? 'That ends in the ground state, where the detector sees nothing.'
    : 'No diagram can be finished from there: the interactions that are left do not fit the states of the system.';
}

/** Why a whole diagram gives no signal; undefined if it can give one. */
export function reasonAgainstDiagram(rules: DiagramRules, diagram: Diagram): string | undefined {
  const reasons = diagram.map((step, index) => obstacleReason(rules, diagram.slice(0, index), step));
  return reasons.find(Boolean) ?? reasonAgainstStep(rules, diagram.slice(0, -1), diagram.at(-1)!);
}

/** The Feynman diagrams of a study, found by the rules that the engine splits a signal by. Nothing is computed. */
import { WHOLE } from '../experiments/experiment.ts';
import { diagramRules, MAX_SPLIT_DIAGRAMS } from '../experiments/signal-options.ts';
import { directionOf, reasonAgainstDiagram, reasonAgainstStep } from '../fields/diagram-reasons.ts';
import {
  blocksOf,
  coherenceOrderOf,
  type Diagram,
  diagramName,
  type DiagramRules,
  generateDiagrams,
  hasInteractions,
  type Interactions,
  parseDiagram,
  PATHWAYS,
  pathwayOf,
  type Step,
} from '../fields/diagrams.ts';
import type { SignalRequest } from '../methods/solver.ts';
import { OpenStudy, type UnsettledPoint } from './open.ts';
import { sketchPlan, truncationOf } from './planning.ts';

export interface ListedDiagram {
  /** As a study names it: "Bu1 Ku2 Bd3". */
  readonly name: string;
  /** "Rephasing", say; empty where the experiment has one signal. */
  readonly signal: string;
  /** The phase-matched direction: "−k₁ + k₂ + k₃". */
  readonly direction: string;
  /** Its pathway; below the third order, "absorption" or "emission". */
  readonly kind: string;
  /** The manifold of ket and bra before the first interaction: 1 for fluorescence, else 0. */
  readonly startingManifold: number;
  /** Whether it would vanish at these delays if the pulses were impulsive. */
  readonly needsOverlap: boolean;
  /** Whether the study computes it. */
  readonly isOn: boolean;
  /** Why it gives no signal. Such a diagram is listed only if the study names it. */
  readonly whyZero?: string;
}

export interface DiagramList {
  /** By signal, then by kind, with those that need overlap last. */
  readonly diagrams: readonly ListedDiagram[];
  /** False if there are too many to list. */
  readonly isComplete: boolean;
}

/** What one point of a sweep allows. */
interface Allowance {
  readonly rules: DiagramRules;
  /** The same with impulsive pulses. */
  readonly withoutOverlap: DiagramRules;
}

const KINDS: readonly string[] = ['absorption', 'emission', ...PATHWAYS];

/** One signal of an experiment. A diagram belongs to it if any point of the sweep allows that diagram. */
export class SignalDiagrams {
  readonly label: string;
  readonly direction: string;
  readonly interactions: readonly Interactions[];
  readonly startingManifold: number;
  /** Whether relaxation adds or removes excitations, which the states of a diagram do not show. */
  readonly changesManifold: boolean;
  private readonly allowances: readonly Allowance[];
  /** The only diagrams there are, where the signal is an emission. */
  private readonly fixed?: readonly Diagram[];

  constructor(label: string, requests: readonly SignalRequest[], points: readonly UnsettledPoint[]) {
    const [{ pulses, from, diagrams }] = requests;
    this.label = label;
    this.interactions = pulses.map((pulse) => pulse.interactions);
    this.direction = directionOf(this.interactions);
    this.startingManifold = from === 'relaxed' ? 1 : 0;
    this.fixed = from === 'relaxed' || points[0].experiment.hasOwnDiagrams ? diagrams : undefined;
    const outlines = points.map((point) => point.system.outline(truncationOf(point)));
    this.changesManifold = outlines.some((outline) => outline.changesManifold);
    this.allowances = requests.map((request, index) => {
      const outline = outlines[index];
      const impulses = request.pulses.map((pulse) => ({ ...pulse, envelope: undefined }));
      return {
        rules: diagramRules(request, outline),
        withoutOverlap: diagramRules({ ...request, pulses: impulses }, outline),
      };
    });
  }

  /** Those without overlap come first, so that a list that is cut short has them. Some come twice. */
  *generate(): Generator<{ diagram: Diagram; needsOverlap: boolean }> {
    if (this.fixed) return yield* this.fixed.map((diagram) => ({ diagram, needsOverlap: false }));
    for (const needsOverlap of [false, true]) {
      for (const { rules, withoutOverlap } of this.allowances) {
        for (const diagram of generateDiagrams(needsOverlap ? rules : withoutOverlap))
          yield { diagram, needsOverlap };
      }
    }
  }

  /** Why `step` cannot follow `beginning`; undefined if it can. */
  reasonAgainst(beginning: Diagram, step: Step): string | undefined {
    return this.unanimous(({ rules }) => reasonAgainstStep(rules, beginning, step));
  }

  /** Any diagram with this signal's interactions, switched on. */
  describe(diagram: Diagram): ListedDiagram {
    const whyZero = this.unanimous(({ rules }) => reasonAgainstDiagram(rules, diagram));
    const impulsive = this.unanimous(({ withoutOverlap }) => reasonAgainstDiagram(withoutOverlap, diagram));
    return { ...this.entryOf(diagram, !whyZero && impulsive !== undefined), ...(whyZero && { whyZero }) };
  }

  entryOf(diagram: Diagram, needsOverlap: boolean): ListedDiagram {
    const { label: signal, direction, startingManifold } = this;
    const kind = this.kindOf(diagram);
    return {
      name: diagramName(diagram),
      signal,
      direction,
      kind,
      startingManifold,
      needsOverlap,
      isOn: true,
    };
  }

  private kindOf(diagram: Diagram): string {
    // A detected population takes one interaction more after the one that probes.
    const probe = diagram.length - (coherenceOrderOf(this.interactions) === 0 ? 2 : 1);
    const { action } = diagram[probe];
    if (probe === 0) return action[1] === 'u' ? 'absorption' : 'emission';
    return PATHWAYS[pathwayOf(blocksOf(diagram)[probe], action)];
  }

  private unanimous(reasonOf: (allowance: Allowance) => string | undefined): string | undefined {
    const reasons = this.allowances.map(reasonOf);
    return reasons.every(Boolean) ? reasons[0] : undefined;
  }
}

/** None for an experiment without light. */
export function signalsOf(study: OpenStudy): SignalDiagrams[] {
  const points = study.representativePoints().map((index) => study.unsettledPoint(index));
  const demands = points.map((point) =>
    point.experiment.demands(sketchPlan(point), WHOLE).filter((demand) => 'pulses' in demand),
  );
  if (demands[0].length === 0) return [];
  return (points[0].experiment.signals ?? [{ label: '' }]).map(({ label }, index) => {
    const requests = demands.map((ofPoint) => ofPoint[index]);
    return new SignalDiagrams(label, requests, points);
  });
}

function sorted(diagrams: ListedDiagram[], signals: readonly SignalDiagrams[]): ListedDiagram[] {
  const labels = signals.map(({ label }) => label);
  return diagrams.sort(
    (a, b) =>
      labels.indexOf(a.signal) - labels.indexOf(b.signal) || KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind),
  );
}

/** All that can contribute, switched on. */
export function possibleDiagrams(signals: readonly SignalDiagrams[]): DiagramList {
  const found = new Map<string, ListedDiagram>();
  const listed = (isComplete: boolean) => ({ diagrams: sorted([...found.values()], signals), isComplete });
  for (const signal of signals) {
    for (const { diagram, needsOverlap } of signal.generate()) {
      const name = diagramName(diagram);
      if (found.has(name)) continue;
      if (found.size === MAX_SPLIT_DIAGRAMS) return listed(false);
      found.set(name, signal.entryOf(diagram, needsOverlap));
    }
  }
  return listed(true);
}

/** Switches on just the named diagrams, adding any that the list lacks. Throws if a name cannot be read. */
export function withChosen(
  list: DiagramList,
  signals: readonly SignalDiagrams[],
  names: readonly string[] | undefined,
): DiagramList {
  if (!names) return list;
  const named = names.map((name, index) => parseDiagram(name, ['experiment', 'diagrams', index]));
  const chosen = new Map(named.map((diagram) => [diagramName(diagram), diagram]));
  const diagrams = list.diagrams.map((entry) =>
    chosen.delete(entry.name) ? entry : { ...entry, isOn: false },
  );
  for (const diagram of chosen.values()) {
    const signal = signals.find(({ interactions }) => hasInteractions(diagram, interactions));
    if (signal) diagrams.push(signal.describe(diagram));
  }
  return { ...list, diagrams: sorted(diagrams, signals) };
}

/** The diagrams that a study's pulses and system allow, and those that it names. Throws an InputError if it is faulty. */
export function listDiagrams(input: unknown): DiagramList {
  const study = new OpenStudy(input);
  const { experiment } = study.parsed;
  const signals = signalsOf(study);
  return withChosen(
    possibleDiagrams(signals),
    signals,
    'diagrams' in experiment ? experiment.diagrams : undefined,
  );
}

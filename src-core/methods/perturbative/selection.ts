import { type Block, diagramName, orderOf, PATHWAYS, pathwayOf, type Step } from '../../fields/diagrams.ts';
import type { SignalRequest } from '../solver.ts';

/** What must be remembered of a node's past: its diagram so far, where diagrams are named, and its channel. */
export interface Branch {
  readonly prefix: string;
  readonly channel: number;
}

export const TRUNK: Branch = { prefix: '', channel: 0 };

export function channelCount({ split, diagrams }: SignalRequest): number {
  return split === 'pathway' ? PATHWAYS.length : split === 'diagram' ? diagrams!.length : 1;
}

/** Decides which diagrams are computed, and into which channel of the result each goes. */
export class Selection {
  private readonly request: SignalRequest;
  /** The channel of every beginning of a named diagram; only that of a whole diagram matters. */
  private readonly prefixes?: Map<string, number>;
  /** How many interactions precede the one that probes. Action detection spends one more on making a population. */
  private readonly probeDepth: number;

  constructor(request: SignalRequest) {
    this.request = request;
    const beginnings = request.diagrams?.flatMap((diagram, index) =>
      diagram.map(
        (_, last) =>
          [` ${diagramName(diagram.slice(0, last + 1))}`, last === diagram.length - 1 ? index : 0] as const,
      ),
    );
    this.prefixes = beginnings && new Map(beginnings);
    const order = orderOf(request.pulses.map((pulse) => pulse.interactions));
    this.probeDepth = order - (request.detector.kind === 'action' ? 2 : 1);
  }

  /** The branches that a step leads to after `depth` interactions, each with the blocks that take it. */
  follow(
    branch: Branch,
    step: Step,
    depth: number,
    blocks: readonly Block[],
  ): { branch: Branch; from: readonly Block[] }[] {
    const prefix = this.prefixes ? `${branch.prefix} ${diagramName([step])}` : '';
    if (this.prefixes && !this.prefixes.has(prefix)) return [];
    if (this.request.split === 'diagram')
      return [{ branch: { prefix, channel: this.prefixes!.get(prefix)! }, from: blocks }];
    if (this.request.split === 'none' || depth !== this.probeDepth)
      return [{ branch: { ...branch, prefix }, from: blocks }];
    return PATHWAYS.map((_, channel) => ({
      branch: { prefix, channel },
      from: blocks.filter((block) => pathwayOf(block, step.action) === channel),
    }));
  }
}

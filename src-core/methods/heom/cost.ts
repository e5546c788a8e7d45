/** Time and memory of a hierarchy. The rates are those of one core of an ordinary computer. */
import type { Block } from '../../fields/diagrams.ts';
import { COMPLEX_BYTES } from '../../numerics/matrix.ts';
import type { SystemOutline } from '../../systems/quantum-system.ts';
import { type Approach, type Cost, costOf, DENSE } from '../cost.ts';
import { drivingCost, type StateSize } from '../driven/workload.ts';
import { hierarchySize, type HierarchySize } from '../hierarchy.ts';
import { negligibleAt, termsPerTime } from '../propagators/chebyshev.ts';
import { ellipseFor, type Extent } from '../propagators/ellipse.ts';
import { basisSizeFor } from '../propagators/long-time.ts';
import type { Workload } from '../workload.ts';
import { extentOf, shiftsByBath } from './extent.ts';
import { RELAXING_PHASE } from './generator.ts';
import { keepsHermitian, type WeightedMode } from './modes.ts';

/** Seconds for an entry of the system's Liouvillian, an entry of a link, a link, an element, and a term. */
const SHARED_ENTRY = 0.4e-9;
const LINK_ENTRY = 1.3e-9;
const LINK = 4e-9;
const ELEMENT = 2.5e-9;
const TERM = 1.5e-6;
/** Seconds and bytes to list a step between two members, and seconds to build one entry of a link's matrix. */
const STEP = { seconds: 6e-8, bytes: 44 };
const MEMBER_BYTES = 48;
const MATRIX_ENTRY = 3e-7;
/** The state, its sum and three terms. */
const SERIES_COPIES = 5;
/** Applications of exp(LT) that a stationary state typically takes. */
const RELAXING_PERIODS = 12;
/** Samples that a transform holds, and how much dearer its short steps are than long ones. */
const TRANSFORM_COPIES = 110;
const SHORT_STEPS = 2.5;
const PANEL_NODES = 8;
/** Of the elements, where free motion keeps only one of each mirrored pair. */
const FOLDED_SHARE = 0.57;

export class HierarchyCosts {
  readonly size: HierarchySize;
  private readonly outline: SystemOutline;
  private readonly modes: readonly WeightedMode[];
  private readonly depth: number;
  private readonly tolerance: number;

  constructor(outline: SystemOutline, modes: readonly WeightedMode[], depth: number, tolerance: number) {
    this.size = hierarchySize(
      modes.map((mode) => mode.weight),
      depth,
    );
    this.outline = outline;
    this.modes = modes;
    this.depth = depth;
    this.tolerance = tolerance;
  }

  costOf(workload: Workload, approach: Approach): Cost {
    const { members, steps } = this.size;
    const largest = Math.max(
      ...workload.layers.flatMap(({ blocks }) => blocks.map((block) => this.elementsOf(block))),
    );
    const setUp = {
      seconds:
        STEP.seconds * steps + MATRIX_ENTRY * (largest + 100) * this.modes.length * (1 + this.depth / 4),
      bytes: STEP.bytes * steps + MEMBER_BYTES * members,
    };
    const own =
      approach.propagator === 'uf2'
        ? costOf({ ...workload, driving: undefined }, this.outline, approach, members)
        : this.stepping(workload);
    const repeats = approach.propagator === 'rke' ? 100 : 1;
    const resting = workload.seeksRest ? this.relaxing() : { seconds: 0, bytes: 0 };
    const driving = drivingCost(workload, this.outline, (blocks) => this.stateOf(blocks));
    return {
      seconds: setUp.seconds + repeats * own.seconds + resting.seconds + driving.seconds,
      bytes: setUp.bytes + Math.max(own.bytes, resting.bytes) + driving.bytes,
    };
  }

  private elementsOf({ ket, bra }: Block): number {
    return this.outline.manifoldSizes[ket] * this.outline.manifoldSizes[bra];
  }

  /** How many baths can tell the two sides of a block apart. A system of levels has a single manifold. */
  private excitationsOf({ ket, bra }: Block): number {
    return this.outline.manifoldSizes.length > 1 ? ket + bra : 2;
  }

  private extentIn(block: Block): Extent {
    const { bandwidth, fastestDecay, baths } = this.outline;
    const sides = this.excitationsOf(block);
    const shift = shiftsByBath(this.modes, this.depth, baths.length).reduce((a, b) => Math.max(a, b), 0);
    return extentOf(
      this.modes,
      this.depth,
      { decay: fastestDecay, spread: 0.4 * sides * bandwidth },
      Math.sqrt(sides * shift),
    );
  }

  /** One application to one column. */
  private application(block: Block): number {
    const { members, steps } = this.size;
    const elements = this.elementsOf(block);
    const sides = this.excitationsOf(block);
    const perMember =
      elements *
      (ELEMENT +
        SHARED_ENTRY * (sides * this.outline.couplingsPerState + this.outline.jumpEntriesPerElement));
    const perLink =
      LINK + LINK_ENTRY * elements * Math.min(1, sides / Math.max(1, this.outline.baths.length));
    return members * perMember + 2 * steps * perLink + TERM;
  }

  private stateOf(blocks: readonly Block[]): StateSize {
    const { decay, spread } = this.extentIn(blocks.at(-1)!);
    return {
      elements: this.size.members * blocks.reduce((sum, block) => sum + this.elementsOf(block), 0),
      seconds: blocks.reduce((sum, block) => sum + this.application(block), 0),
      reach: Math.hypot(decay, spread),
    };
  }

  private relaxing(): Cost {
    const block = { ket: 1, bra: 1 };
    const extent = this.extentIn(block);
    const terms =
      ((RELAXING_PERIODS * RELAXING_PHASE) / (extent.spread || 1)) *
      termsPerTime(extent, this.tolerance / 100);
    const elements = this.size.members * this.elementsOf(block);
    return {
      seconds: (terms * this.application(block)) / 2,
      bytes: COMPLEX_BYTES * elements * (SERIES_COPIES + 2 + basisSizeFor(elements)),
    };
  }

  /** Without delays, only the detector's readings are kept. With them, so are the states and covectors at every point. */
  private stepping(workload: Workload): Cost {
    const { layers, freeTimes, columns, samples, sampleSpacing, axisLengths } = workload;
    const isObserved = axisLengths.length <= 1;
    let [seconds, held, working] = [0, 0, 0];
    layers.forEach(({ blocks, copies }, depth) => {
      const isEnd = depth === 0 || depth === layers.length - 1;
      for (const block of blocks) {
        const elements = this.size.members * this.elementsOf(block);
        const extent = this.extentIn(block);
        const panel =
          sampleSpacing > 0
            ? ellipseFor(extent, PANEL_NODES * sampleSpacing, negligibleAt(this.tolerance)).terms
            : 0;
        const freeTerms =
          freeTimes[depth] *
          termsPerTime(extent, this.tolerance) *
          (isObserved ? 0.4 : isEnd ? SHORT_STEPS / 3 : 0.5);
        const terms = freeTerms + (0.6 * columns * samples * (1 + panel)) / PANEL_NODES;
        const kept = isObserved
          ? columns > 0
            ? 4
            : 0
          : depth === 0
            ? 2 * axisLengths[0]
            : isEnd
              ? axisLengths.at(-1)!
              : 40;
        seconds +=
          copies * (terms * this.application(block) + DENSE * elements * kept * Math.min(columns, 100));
        held += copies * kept * elements;
        working = Math.max(
          working,
          elements * (isObserved ? SERIES_COPIES * copies : isEnd ? TRANSFORM_COPIES + 2 * kept : 8 * kept),
        );
      }
    });
    const isFreeMotion = columns === 0 && !workload.driving && !workload.seeksRest;
    const share = isFreeMotion && keepsHermitian(this.modes) ? FOLDED_SHARE : 1;
    return {
      seconds: share * seconds,
      bytes: COMPLEX_BYTES * (held + share * working + 3 * workload.values),
    };
  }
}

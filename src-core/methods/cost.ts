/** Time and memory of each propagator, from a workload. The rates are those of one core of an ordinary computer. */
import type { Block } from '../fields/diagrams.ts';
import type { SystemOutline } from '../systems/quantum-system.ts';
import { drivingCost } from './driven/workload.ts';
import { LARGE_STATE } from './sparse-motion.ts';
import type { Workload } from './workload.ts';

export interface Cost {
  readonly seconds: number;
  readonly bytes: number;
}

/** Seconds for one complex multiplication in a dense or a sparse product, and per n³ of an eigenproblem. */
export const DENSE = 0.5e-9;
const SPARSE = 1.1e-9;
/** The same within a Taylor series, whose terms stay in the caches. */
const IN_SERIES = 0.85e-9;
const GENERAL_EIGEN = 8e-9;
export const HERMITIAN_EIGEN = 2e-9;
/** Seconds to build one entry of a sparse matrix, to deliver one value, and for the bookkeeping of a point or a sample. */
export const ENTRY = 1e-7;
const VALUE = 3e-8;
const POINT = 4e-6;
const NODE_SAMPLE = 2e-7;

const COMPLEX_BYTES = 16;
/** A sparse entry, with the room that building and transposing it takes. */
const ENTRY_BYTES = 100;
/** Copies of each state that a panel, or a Taylor series, holds. */
const PANEL_COPIES = 24;
const SERIES_COPIES = 50;

const sum = (values: readonly number[]) => values.reduce((a, b) => a + b, 0);

/** A kind of node, with the size of its state and of the largest state that feeds it. */
interface Part {
  readonly key: string;
  readonly size: number;
  readonly feederSize: number;
  readonly copies: number;
  readonly entriesPerRow: number;
  readonly freeTime: number;
}

function partsOf(
  { layers, freeTimes }: Workload,
  outline: SystemOutline,
  isPure: boolean,
  members: number,
): Part[] {
  const sizes = outline.manifoldSizes;
  const sizeOf = ({ ket, bra }: Block) =>
    isPure ? sizes[Math.max(ket, bra)] : members * sizes[ket] * sizes[bra];
  return layers.flatMap(({ blocks, copies }, depth) =>
    blocks.map(({ ket, bra }) => ({
      key: isPure ? `${Math.max(ket, bra)}` : `${Math.max(ket, bra)} ${Math.min(ket, bra)}`,
      size: sizeOf({ ket, bra }),
      feederSize: Math.max(1, ...(layers[depth - 1]?.blocks ?? []).map(sizeOf)),
      copies,
      entriesPerRow:
        1 +
        (isPure ? Math.max(ket, bra) : ket + bra) * outline.couplingsPerState +
        (ket * bra > 0 ? outline.jumpEntriesPerElement : 0),
      freeTime: freeTimes[depth],
    })),
  );
}

function distinct(parts: readonly Part[]): Part[] {
  return [...new Map(parts.map((part) => [part.key, part])).values()];
}

/** What every propagator spends: building the system, sweeping the points, and holding the answer. */
function commonCost(workload: Workload, outline: SystemOutline, parts: readonly Part[]): Cost {
  const states = sum(outline.manifoldSizes);
  const entries =
    sum(distinct(parts).map((part) => part.size * part.entriesPerRow)) +
    states * (outline.couplingsPerState + 6);
  const nodes = sum(parts.map((part) => part.copies));
  // Without pulses no covector moves, and no panel is crossed.
  const hasPulses = Number(workload.columns > 0);
  const decays = hasPulses * sum(parts.slice(-2).map((part) => part.copies * part.size)) * workload.detected;
  return {
    seconds:
      ENTRY * (entries + (states * outline.jumpCount) / 10) +
      VALUE * workload.values +
      POINT * workload.points +
      NODE_SAMPLE * nodes * workload.columns * workload.samples +
      DENSE * decays * (workload.columns + 50),
    bytes:
      ENTRY_BYTES * entries +
      8 * states * outline.jumpCount +
      COMPLEX_BYTES *
        (3 * workload.values +
          2 * decays +
          hasPulses * PANEL_COPIES * sum(parts.map((part) => part.copies * part.size))),
  };
}

function eigenbasisCost(workload: Workload, parts: readonly Part[], rate: number): Cost {
  const sizes = distinct(parts).map((part) => part.size);
  const perSample = sum(parts.map(({ copies, size, feederSize }) => copies * size * (10 + 1.5 * feederSize)));
  const dipoles = sum(parts.map(({ copies, size, feederSize }) => Math.min(copies, 3) * size * feederSize));
  const transforms = sum(
    parts.map(({ copies, size, feederSize }) => Math.min(copies, 3) * size * size * feederSize),
  );
  return {
    seconds:
      rate * sum(sizes.map((size) => size ** 3)) +
      DENSE * (transforms + perSample * workload.columns * workload.samples),
    bytes:
      COMPLEX_BYTES * (2 * sum(sizes.map((size) => size ** 2)) + 5 * Math.max(0, ...sizes) ** 2 + dipoles),
  };
}

/** A Taylor series takes about ten terms a panel, and two for each radian through which the fastest element turns. */
function steppingCost(workload: Workload, outline: SystemOutline, parts: readonly Part[]): Cost {
  const reach = outline.bandwidth + outline.fastestDecay;
  const underPulses =
    workload.columns *
    workload.samples *
    (workload.sampleSpacing > 0 ? 1.3 + 2 * (reach + workload.detuning) * workload.sampleSpacing : 1);
  const applications = (part: Part) => part.copies * (underPulses + 2.5 * reach * part.freeTime);
  return {
    seconds:
      IN_SERIES * sum(parts.map((part) => applications(part) * (part.size * (part.entriesPerRow + 6) + 150))),
    bytes:
      COMPLEX_BYTES *
      Math.max(0, ...parts.map(({ size }) => size * (size < LARGE_STATE ? SERIES_COPIES : 5))),
  };
}

export interface Approach {
  /** Whether wavefunctions are propagated, and not density matrices. */
  readonly isPure: boolean;
  readonly propagator: 'uf2' | 'direct' | 'rke';
}

/** Kicks are this many times dearer than panels, at the default tolerance. */
const RKE_FACTOR = 40;

/** `members` is the number of density matrices in a state, which is more than one in a hierarchy. */
export function costOf(
  workload: Workload,
  outline: SystemOutline,
  { isPure, propagator }: Approach,
  members = 1,
): Cost {
  const parts = partsOf(workload, outline, isPure, members);
  const common = commonCost(workload, outline, parts);
  const own =
    propagator === 'uf2'
      ? eigenbasisCost(workload, parts, isPure ? HERMITIAN_EIGEN : GENERAL_EIGEN)
      : steppingCost(workload, outline, parts);
  // Wavefunctions cannot take the trace first, so they visit every detection time of every column.
  const detection =
    isPure && workload.columns > 0 ? DENSE * workload.columns * pureDetection(workload, outline, parts) : 0;
  const repeats = isPure ? outline.thermalStates : propagator === 'rke' ? RKE_FACTOR : 1;
  const driving = drivingCost(workload, outline, ({ length }) => ({
    elements: sum(parts.slice(0, length).map((part) => part.size)),
    seconds: SPARSE * sum(parts.slice(0, length).map((part) => part.size * part.entriesPerRow)),
    reach: 2 * (outline.bandwidth + outline.fastestDecay),
  }));
  return {
    seconds: repeats * (common.seconds + own.seconds + detection) + driving.seconds,
    bytes: common.bytes + own.bytes + driving.bytes,
  };
}

function pureDetection(workload: Workload, outline: SystemOutline, parts: readonly Part[]): number {
  const times = Math.max(workload.detected, (outline.bandwidth * workload.freeTimes.at(-1)!) / 2);
  return times * sum(parts.map(({ copies, size, feederSize }) => 3 * copies * size * (100 + feederSize)));
}

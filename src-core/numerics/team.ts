/**
 * Threads that share one large kernel call. The host starts them, and each runs `serveTeam`. A call is cut into ranges
 * that write apart, so its result does not depend on who computes which, nor on how many help.
 */
import { instantiateKernels, kernels } from './kernels/load.ts';
import type { Kernels } from './kernels/signatures.ts';
import { kernelMemory } from './memory.ts';

/** The kernels whose first two operands are the start and the length of a range. */
const RANGED = ['multiplyBlocks'] as const;
type Ranged = (typeof RANGED)[number];
type OperandsOf<Name extends Ranged> = number[] &
  (Parameters<Kernels[Name]> extends [number, number, ...infer Rest] ? Rest : never);

/** What a host passes to a new thread. */
export interface TeamSeat {
  readonly memory: WebAssembly.Memory;
  readonly board: SharedArrayBuffer;
  /** Counted from 1; the calling thread is 0. */
  readonly seat: number;
}

/** The counters on the board: calls so far, ranges not yet taken, ranges not yet done, and the threads wanted. */
const [CALL, UNTAKEN, UNDONE, SIZE] = [0, 16, 32, 48];
const COUNTER_BYTES = 256;
/** The job is the kernel's number, the total, the length of a range, the memory's size, and the operands. */
const JOB_LENGTH = 32;
const RANGES_PER_THREAD = 8;
/** Calls follow one another within microseconds, so a thread looks this often before it sleeps. */
const SPINS = 20_000;

class Board {
  readonly counters: Int32Array;
  readonly job: Float64Array;
  private readonly memory: WebAssembly.Memory;
  private readonly table: Kernels;

  constructor({ board, memory }: Omit<TeamSeat, 'seat'>, table: Kernels) {
    this.counters = new Int32Array(board, 0, COUNTER_BYTES / 4);
    this.job = new Float64Array(board, COUNTER_BYTES, JOB_LENGTH);
    this.memory = memory;
    this.table = table;
  }

  /** A range is taken before the job is read, and the job stands until every range is done. */
  work(): void {
    for (let left; (left = Atomics.load(this.counters, UNTAKEN)) > 0;) {
      if (Atomics.compareExchange(this.counters, UNTAKEN, left, left - 1) !== left) continue;
      const [kernel, total, length, bytes, ...operands] = this.job;
      // Growing by nothing shows this thread what another has grown.
      if (this.memory.buffer.byteLength < bytes) this.memory.grow(0);
      const first = (left - 1) * length;
      (this.table[RANGED[kernel]] as (...values: number[]) => void)(
        first,
        Math.min(length, total - first),
        ...operands,
      );
      if (Atomics.sub(this.counters, UNDONE, 1) === 1) Atomics.notify(this.counters, UNDONE);
    }
  }

  waitWhile(counter: number, value: number): void {
    for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(this.counters, counter) !== value) return;
    Atomics.wait(this.counters, counter, value);
  }
}

/** The whole life of a helping thread. */
export function serveTeam({ seat, ...shared }: TeamSeat): never {
  const board = new Board(shared, instantiateKernels(shared.memory));
  for (;;) {
    const call = Atomics.load(board.counters, CALL);
    if (seat >= Atomics.load(board.counters, SIZE)) {
      Atomics.wait(board.counters, CALL, call);
      continue;
    }
    board.work();
    board.waitWhile(CALL, call);
  }
}

let team: { size: number; start(seat: TeamSeat): void } | undefined;
let board: Board | undefined;
let seated = 1;

/** Lets large calls use this many threads, the calling one included. Each is started when it is first of use. */
export function setTeam(size: number, start: (seat: TeamSeat) => void): void {
  team = size > 1 ? { size, start } : undefined;
}

function openBoard({ size, start }: NonNullable<typeof team>): Board {
  const memory = kernelMemory();
  board ??= new Board({ memory, board: new SharedArrayBuffer(COUNTER_BYTES + 8 * JOB_LENGTH) }, kernels());
  Atomics.store(board.counters, SIZE, size);
  while (seated < size) start({ memory, board: board.job.buffer as SharedArrayBuffer, seat: seated++ });
  return board;
}

/** Calls a kernel on the range from 0 to `total`, in parts that are multiples of `grain` if there is a team. */
export function runShared<Name extends Ranged>(
  name: Name,
  total: number,
  grain: number,
  operands: OperandsOf<Name>,
): void {
  if (!team || total < 2 * grain)
    return (kernels()[name] as (...values: number[]) => void)(0, total, ...operands);
  const shared = openBoard(team);
  const length = grain * Math.ceil(total / (grain * RANGES_PER_THREAD * team.size));
  const ranges = Math.ceil(total / length);
  shared.job.set([RANGED.indexOf(name), total, length, kernelMemory().buffer.byteLength, ...operands]);
  Atomics.store(shared.counters, UNDONE, ranges);
  Atomics.store(shared.counters, UNTAKEN, ranges);
  Atomics.add(shared.counters, CALL, 1);
  Atomics.notify(shared.counters, CALL);
  shared.work();
  for (let left; (left = Atomics.load(shared.counters, UNDONE)) > 0;) shared.waitWhile(UNDONE, left);
}

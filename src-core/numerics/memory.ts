/**
 * The memory that the kernels work in, handed out by scopes. It is a shared WebAssembly memory, so growth never
 * detaches a typed array that views it. Addresses are unsigned and may exceed 2³¹: do not use bit operators on them.
 */

const PAGE_BYTES = 65536;
const MAXIMUM_PAGES = 65536;
const CACHE_LINE_BYTES = 64;
const ALIGNMENT_BYTES = 16;
const SMALLEST_GROWTH_BYTES = 16 * 2 ** 20;

/** Small requests are cut from chunks, which grow with the scope between these sizes. */
const SMALLEST_CHUNK_BYTES = 4096;
const LARGEST_CHUNK_BYTES = 65536;

/** 4 GiB, less the first and last page, so that no address is 0 and no end address wraps round. */
export const MEMORY_LIMIT_BYTES = (MAXIMUM_PAGES - 2) * PAGE_BYTES;

export class OutOfMemoryError extends Error {
  override readonly name = 'OutOfMemoryError';

  constructor(requestedBytes: number) {
    super(
      `Out of memory: the calculation needs another ${megabytes(requestedBytes)} in one piece, ` +
        `with ${megabytes(usedBytes)} in use and at most ${megabytes(MEMORY_LIMIT_BYTES)} available.`,
    );
  }
}

interface Block {
  start: number;
  end: number;
}

let memory: WebAssembly.Memory | undefined;
let doubles: Float64Array = new Float64Array(0);
let usedBytes = 0;
/** In order of address; no two touch. */
const freeBlocks: Block[] = [{ start: PAGE_BYTES, end: PAGE_BYTES + MEMORY_LIMIT_BYTES }];

function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / 1e6)} MB`;
}

function roundUp(bytes: number, unit: number): number {
  return Math.ceil(bytes / unit) * unit;
}

export function kernelMemory(): WebAssembly.Memory {
  return (memory ??= new WebAssembly.Memory({ initial: 1, maximum: MAXIMUM_PAGES, shared: true }));
}

/** All memory allocated so far as doubles: the one at `address` has index address / 8. */
export function heap(): Float64Array {
  return doubles;
}

/** Bytes held by all scopes together. */
export function bytesInUse(): number {
  return usedBytes;
}

/** Makes addresses below `end` usable. Pages cost nothing until they are touched. */
function growTo(end: number, requestedBytes: number): void {
  if (end <= doubles.byteLength) return;
  const target = kernelMemory();
  const pages = Math.min(Math.ceil((end + SMALLEST_GROWTH_BYTES) / PAGE_BYTES), MAXIMUM_PAGES - 1);
  try {
    target.grow(pages - target.buffer.byteLength / PAGE_BYTES);
  } catch {
    throw new OutOfMemoryError(requestedBytes);
  }
  doubles = new Float64Array(target.buffer);
}

/** Takes the lowest free block that is large enough, which keeps the touched pages few. */
function takeBlock(bytes: number): Block {
  let index = 0;
  while (index < freeBlocks.length && freeBlocks[index].end - freeBlocks[index].start < bytes) index++;
  if (index === freeBlocks.length) throw new OutOfMemoryError(bytes);
  const free = freeBlocks[index];
  const taken = { start: free.start, end: free.start + bytes };
  growTo(taken.end, bytes);
  free.start = taken.end;
  if (free.start === free.end) freeBlocks.splice(index, 1);
  usedBytes += bytes;
  return taken;
}

function firstFreeBlockAfter(address: number): number {
  let low = 0;
  let high = freeBlocks.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (freeBlocks[middle].start < address) low = middle + 1;
    else high = middle;
  }
  return low;
}

function returnBlock(block: Block): void {
  usedBytes -= block.end - block.start;
  const index = firstFreeBlockAfter(block.start);
  const joinsPrevious = index > 0 && freeBlocks[index - 1].end === block.start;
  const joinsNext = index < freeBlocks.length && freeBlocks[index].start === block.end;
  if (joinsPrevious && joinsNext) {
    freeBlocks[index - 1].end = freeBlocks[index].end;
    freeBlocks.splice(index, 1);
  } else if (joinsPrevious) freeBlocks[index - 1].end = block.end;
  else if (joinsNext) freeBlocks[index].start = block.start;
  else freeBlocks.splice(index, 0, block);
}

/** Owns allocations and frees them together. Scopes may be opened and released in any order, and reused. */
export class Scope {
  private blocks: Block[] = [];
  private heldBytes = 0;
  private chunkNext = 0;
  private chunkEnd = 0;

  /** Bytes held now, counting the unused ends of chunks. */
  get bytes(): number {
    return this.heldBytes;
  }

  /** The address of `bytes` uninitialised bytes, aligned to 16. */
  allocate(bytes: number): number {
    if (!(bytes >= 0)) throw new RangeError(`Cannot allocate ${bytes} bytes.`);
    const size = Math.max(roundUp(bytes, ALIGNMENT_BYTES), ALIGNMENT_BYTES);
    if (size > this.chunkEnd - this.chunkNext) {
      const chunkBytes = Math.min(Math.max(this.heldBytes, SMALLEST_CHUNK_BYTES), LARGEST_CHUNK_BYTES);
      if (size > chunkBytes / 4) return this.hold(roundUp(size, CACHE_LINE_BYTES));
      this.chunkNext = this.hold(chunkBytes);
      this.chunkEnd = this.chunkNext + chunkBytes;
    }
    const address = this.chunkNext;
    this.chunkNext += size;
    return address;
  }

  /** Frees everything allocated here. Matrices and operators of this scope must not be used afterwards. */
  release(): void {
    for (const block of this.blocks) returnBlock(block);
    this.blocks = [];
    this.heldBytes = 0;
    this.chunkNext = 0;
    this.chunkEnd = 0;
  }

  private hold(bytes: number): number {
    const block = takeBlock(bytes);
    const last = this.blocks.at(-1);
    if (last?.end === block.start) last.end = block.end;
    else this.blocks.push(block);
    this.heldBytes += bytes;
    return block.start;
  }
}

/** Runs synchronous `work` with a scope that is released when it returns or throws. */
export function withScope<T>(work: (scope: Scope) => T): T {
  const scope = new Scope();
  try {
    return work(scope);
  } finally {
    scope.release();
  }
}

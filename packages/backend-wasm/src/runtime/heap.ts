import { InputError } from "@lowrank/core";

const PAGE_BYTES = 65536;
const MOST_PAGES = 65536;
/** A cache line. Blocks are whole lines, so threads never share one and kernels may write whole vectors. */
const ALIGNMENT = 64;
/** The start of memory belongs to the thread pool and the job's arguments. */
const CONTROL_BYTES = 1024;
/** Then comes what is never released. Among the buffers it would keep their room from joining up again. */
const RESERVED_BYTES = 12 * PAGE_BYTES;
/** Kernels may read a little past the end of the last block. */
const OVERREAD_BYTES = 256;

const wholeLines = (bytes: number): number => Math.ceil(Math.max(1, bytes) / ALIGNMENT) * ALIGNMENT;

interface Gap {
  start: number;
  size: number;
}

/** A WebAssembly memory with a first-fit allocator. */
export class Heap {
  readonly memory: WebAssembly.Memory;
  private readonly sizes = new Map<number, number>();
  /** Sorted by address. The last one reaches to the end of the address space. */
  private readonly gaps: Gap[] = [
    { start: RESERVED_BYTES, size: MOST_PAGES * PAGE_BYTES - RESERVED_BYTES - OVERREAD_BYTES },
  ];
  private pages = 16;
  private lastingEnd = CONTROL_BYTES;

  constructor(readonly shared: boolean) {
    this.memory = new WebAssembly.Memory({ initial: this.pages, maximum: MOST_PAGES, shared });
  }

  allocate(bytes: number): number {
    const size = wholeLines(bytes);
    const gap = this.gaps.find((candidate) => candidate.size >= size);
    if (!gap) throw new InputError("The data needs more than the 4 GB that WebAssembly can hold: work on it in blocks");
    const { start } = gap;
    const needed = Math.ceil((start + size + OVERREAD_BYTES) / PAGE_BYTES);
    if (needed > this.pages) {
      // Growing interrupts every thread, and untouched pages cost nothing, so grow ahead.
      const pages = Math.min(MOST_PAGES, Math.ceil(needed * 1.5));
      this.memory.grow(pages - this.pages);
      this.pages = pages;
    }
    gap.start += size;
    gap.size -= size;
    if (gap.size === 0) this.gaps.splice(this.gaps.indexOf(gap), 1);
    this.sizes.set(start, size);
    return start;
  }

  allocateForGood(bytes: number): number {
    const start = this.lastingEnd;
    if (start + bytes > RESERVED_BYTES) return this.allocate(bytes);
    this.lastingEnd += wholeLines(bytes);
    return start;
  }

  release(start: number): void {
    const freed = { start, size: this.sizes.get(start) ?? 0 };
    this.sizes.delete(start);
    const { gaps } = this;
    const position = gaps.findLastIndex((gap) => gap.start < start) + 1;
    gaps.splice(position, 0, freed);
    for (const first of [position, position - 1]) {
      const [gap, next] = [gaps[first], gaps[first + 1]];
      if (gap && next && gap.start + gap.size === next.start) gap.size += gaps.splice(first + 1, 1)[0].size;
    }
  }
}

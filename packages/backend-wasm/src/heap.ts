import { InputError } from "@lowrank/core";
import { Heap, OVERREAD_BYTES, type Region, type ViewType, wholeLines } from "@lowrank/kernels";

const PAGE_BYTES = 65536;
const MOST_PAGES = 65536;
/** The start of memory belongs to the thread pool and the job's arguments. */
const CONTROL_BYTES = 1024;
/** Then comes what is never released. Among the buffers it would keep their room from joining up again. */
const RESERVED_BYTES = 12 * PAGE_BYTES;

/** A heap in one WebAssembly memory. */
export class WasmHeap extends Heap {
  readonly memory: WebAssembly.Memory;
  private pages = 16;
  private end = RESERVED_BYTES;
  private lastingEnd = CONTROL_BYTES;

  constructor(readonly shared: boolean) {
    super();
    try {
      this.memory = new WebAssembly.Memory({ initial: this.pages, maximum: MOST_PAGES, shared });
    } catch (cause) {
      const advice = "under ulimit -v, start Node with --disable-wasm-trap-handler, or use the native backend";
      throw new InputError(`WebAssembly cannot reserve its memory; ${advice}`, { cause });
    }
  }

  view<View>(type: ViewType<View>, address: number, length: number): View {
    return new type(this.memory.buffer, address, length);
  }

  allocateForGood(bytes: number): number {
    const start = this.lastingEnd;
    if (start + bytes > RESERVED_BYTES) return this.allocate(bytes);
    this.lastingEnd += wholeLines(bytes);
    return start;
  }

  /** Growing interrupts every thread, and untouched pages cost nothing, so it grows ahead. */
  protected grow(): Region {
    if (this.pages === MOST_PAGES)
      throw new InputError("The data needs more than the 4 GB that WebAssembly can hold: work on it in blocks");
    const pages = Math.min(MOST_PAGES, Math.ceil(this.pages * 1.5) + 256);
    try {
      this.memory.grow(pages - this.pages);
    } catch (cause) {
      throw new InputError("The data needs more memory than WebAssembly is given here: work on it in blocks", {
        cause,
      });
    }
    const start = this.end;
    [this.pages, this.end] = [pages, pages * PAGE_BYTES - OVERREAD_BYTES];
    return { start, size: this.end - start };
  }
}

import { constants } from "node:buffer";
import { InputError } from "@lowrank/core";
import { Heap, OVERREAD_BYTES, type Region, type ViewType, wholeLines } from "@lowrank/kernels";
import type { Koffi } from "./compiler.js";

/** Untouched pages cost nothing, and freed buffers join up only within a region. */
const SMALLEST_REGION = 2 ** 29;
const CACHE_LINE = 64;

/** A heap in regions from the system's allocator, as many as it will give. */
export class NativeHeap extends Heap {
  private readonly regions: { pointer: unknown; start: number; buffer: ArrayBuffer }[] = [];
  private freed = false;

  constructor(
    private readonly koffi: Koffi,
    /** C's own, since koffi allocates at most 2 GB at a time. */
    private readonly take: (bytes: number) => unknown,
    private readonly give: (pointer: unknown) => void,
  ) {
    super();
  }

  view<View>(type: ViewType<View>, address: number, length: number): View {
    this.checkAlive();
    for (const { start, buffer } of this.regions) {
      if (address >= start && address < start + buffer.byteLength) return new type(buffer, address - start, length);
    }
    throw new Error("This address lies outside the heap");
  }

  /** Nothing may touch the memory once it has gone back to the system. */
  checkAlive(): void {
    if (this.freed) throw new Error("This backend was disposed");
  }

  free(): void {
    this.freed = true;
    for (const { pointer } of this.regions.splice(0)) this.give(pointer);
  }

  protected grow(bytes: number, size = Math.max(bytes, SMALLEST_REGION)): Region {
    this.checkAlive();
    const whole = size + CACHE_LINE + OVERREAD_BYTES;
    if (whole > constants.MAX_LENGTH)
      throw new InputError("An array is larger than this release of Node can hold: work on it in blocks");
    const pointer = this.take(whole);
    if (!pointer && size > bytes) return this.grow(bytes, Math.max(bytes, wholeLines(size / 8 - CACHE_LINE)));
    if (!pointer) throw new InputError("The data needs more memory than the system gives: work on it in blocks");
    const start = Number(this.koffi.address(pointer));
    this.regions.push({ pointer, start, buffer: this.koffi.view(pointer, whole) });
    return { start: wholeLines(start), size };
  }
}

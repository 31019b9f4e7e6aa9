import { InputError } from "@lowrank/core";
import type { Block, Device } from "./device.js";

/** An array cut into blocks that the device can bind. All but the last hold `device.limit` numbers. */
export interface BlockArray {
  readonly length: number;
  readonly blocks: readonly Block[];
}

/** Kernels count cells in 32 bits. */
const MAX_LENGTH = 2 ** 32 - 1;

export function makeArray(device: Device, length: number, make: (length: number, start: number) => Block): BlockArray {
  if (length > MAX_LENGTH) {
    throw new InputError(`an array of ${length} numbers is past WebGPU's limit of ${MAX_LENGTH}; use a smaller input`);
  }
  const { limit } = device;
  const count = Math.max(1, Math.ceil(length / limit));
  const blocks = Array.from({ length: count }, (_, n) => make(Math.min(limit, length - n * limit), n * limit));
  return { length, blocks };
}

/** The blocks that hold any cell from `first` to `last`, each with the position of its own first cell. */
export function blocksWithin(
  device: Device,
  { blocks }: BlockArray,
  first: number,
  last: number,
): { block: Block; start: number }[] {
  return blocks
    .map((block, n) => ({ block, start: n * device.limit }))
    .filter(({ block, start }) => start <= last && start + block.length > first);
}

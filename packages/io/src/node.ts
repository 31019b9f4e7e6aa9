import type { Dataset, ReadOptions } from "./dataset.js";
import { readBytes } from "./node/read-bytes.js";
import { readDataset } from "./read.js";

export { readBytes };

/** Reads a file of any supported format. */
export async function openDataset(path: string, options: ReadOptions = {}): Promise<Dataset> {
  return readDataset(path, await readBytes(path), options);
}

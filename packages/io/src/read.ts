import { InputError } from "@lowrank/core";
import { hasSignature } from "./bytes/views.js";
import type { Dataset, ReadOptions } from "./dataset.js";
import { naming } from "./faults.js";

/** Reads a file of any supported format from its bytes. The name appears in messages. */
export function readDataset(name: string, bytes: Uint8Array, options: ReadOptions = {}): Promise<Dataset> {
  return naming(name, async () => {
    if (bytes.length === 0) throw new InputError("the file is empty, so no cell is observed; save it again");
    if (hasSignature(bytes, "PK")) return (await import("./arrays/npz.js")).readNpz(bytes, options);
    if (/\.npy$/i.test(name)) return (await import("./arrays/npy.js")).readNpy(bytes, options);
    return (await import("./tables/csv.js")).readCsv(bytes, options);
  });
}

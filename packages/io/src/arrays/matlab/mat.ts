import { hasSignature } from "../../bytes/views.js";
import type { Dataset, ReadOptions } from "../../dataset.js";
import { arrayDataset } from "../array-dataset.js";
import { chooseVariable } from "../variables.js";
import { listV4 } from "./v4.js";
import { listV5, writeV5 } from "./v5.js";
import type { MatlabArray, MatlabVariable } from "./variable.js";

async function toDataset(
  version: string,
  variables: readonly MatlabVariable[],
  options: ReadOptions,
): Promise<Dataset> {
  const { chosen, notes } = chooseVariable(variables, options.variable);
  const { absent, ...stored } = await (chosen as Required<MatlabVariable>).read();
  // To MATLAB the cells that a sparse matrix leaves out are zeros.
  const holes = options.absent === "hole" ? absent : undefined;
  if (absent && !options.absent)
    notes.push("The cells that the sparse matrix leaves out are zeros; --absent hole says otherwise.");
  const name = chosen.name
    .replace(/\W+/g, "_")
    .replace(/^(?![a-z])/i, "x")
    .slice(0, 63);
  const writer = { suffix: ".mat", write: (array: MatlabArray) => writeV5(name, array) };
  return arrayDataset(
    { format: `MATLAB ${version}`, stored, coding: { holes }, notes, writers: () => [writer] },
    options,
  );
}

export async function readMat(bytes: Uint8Array, options: ReadOptions): Promise<Dataset> {
  if (hasSignature(bytes, "MATLAB 7.3") || hasSignature(bytes, "\x89HDF", 512)) {
    const [{ withH5 }, { listV73 }] = await Promise.all([import("../h5-file.js"), import("./v73.js")]);
    return withH5(bytes, (nodes) => toDataset("v7.3", listV73(nodes), options));
  }
  // Level 5 starts with text, and level 4 with a small integer.
  if (bytes.subarray(0, 4).includes(0)) return toDataset("v4", listV4(bytes), options);
  return toDataset("v5", await listV5(bytes), options);
}

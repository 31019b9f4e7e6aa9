import type { Group, Dataset as H5Dataset } from "h5wasm";
import { attribute, type H5Node, readElements } from "../h5-file.js";
import { fromColumnMajor } from "../stored.js";
import { expandColumns, fromSparse, isMinorPart, type MatlabArray, type MatlabVariable } from "./variable.js";

function sparseVariable(name: string, group: Group, rowCount: number): MatlabVariable {
  const part = (key: string): MatlabArray | undefined =>
    group.keys().includes(key) ? readElements(group.get(key) as H5Dataset) : undefined;
  const starts = part("jc")?.data ?? [0];
  const shape = [rowCount, starts.length - 1];
  const read = (): MatlabArray => {
    const rows = part("ir")?.data ?? [];
    const { data = [], complex = false } = part("data") ?? {};
    const values = Float64Array.from<number | bigint>(data, Number);
    const parts = complex ? [0, 1].map((side) => values.filter((_, at) => at % 2 === side)) : [values];
    const type = attribute(group, "MATLAB_class") === "logical" ? "bool" : "float64";
    return fromSparse(type, shape, rows, expandColumns(starts, rows.length), parts);
  };
  return { name, shape, read };
}

/** Version 7.3 is HDF5, with the axes in reverse and the class in an attribute. */
export function listV73(nodes: readonly H5Node[]): MatlabVariable[] {
  const variables: MatlabVariable[] = [];
  const sparse: string[] = [];
  for (const { path, node, shape: reversed, unusable } of nodes) {
    if (path.startsWith("#") || sparse.some((parent) => path.startsWith(`${parent}/`))) continue;
    const name = path.replaceAll("/", ".");
    const kind = String(attribute(node, "MATLAB_class"));
    const rowCount = attribute(node, "MATLAB_sparse");
    const shape = attribute(node, "MATLAB_empty") ? [0, 0] : reversed.toReversed();
    if (rowCount !== undefined) {
      sparse.push(path);
      variables.push(sparseVariable(name, node as Group, Number(rowCount)));
    } else if (unusable || shape.includes(0) || !/^(double|single|u?int\d+|logical)$/.test(kind)) {
      variables.push({ name, shape, unusable: kind === "char" ? "text" : shape.includes(0) ? "empty" : `a ${kind}` });
    } else {
      const read = (): MatlabArray => {
        const stored = readElements(node as H5Dataset);
        return fromColumnMajor({ ...stored, shape, type: kind === "logical" ? "bool" : stored.type });
      };
      variables.push({ name, shape, auxiliary: isMinorPart(path.includes("/"), shape), read });
    }
  }
  return variables;
}

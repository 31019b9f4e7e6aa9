// Version 7.3 is HDF5, with the axes in reverse and the class in an attribute.
import { sizeOf } from "@lowrank/core";
import { Dataset, type File, Group, type Reference } from "h5wasm";
import { corrupt, listSome, quote } from "../../faults.js";
import { attribute, readElements } from "../h5-data.js";
import { type H5Node, listNodes, withH5 } from "../h5-file.js";
import { allocate, convert, type ElementType, fromColumnMajor, type StoredArray } from "../stored.js";
import { CLASS_NAMES } from "./codes.js";
import {
  isMinorPart,
  type MatlabFile,
  type MatlabValue,
  type MatlabVariable,
  type SparseValue,
  toDense,
} from "./variable.js";
import { writeV5 } from "./write-v5.js";

type Node = Dataset | Group;

const MOST_DEPTH = 64;
const NOTHING: StoredArray = { type: "float64", shape: [0, 0], data: new Float64Array(0) };

const classOf = (node: Node): string => String(attribute(node, "MATLAB_class"));
const isObject = (node: Node): boolean => "MATLAB_object_decode" in node.attrs;
const isSparse = (node: Node): node is Group => "MATLAB_sparse" in node.attrs;
const typeOf = (node: Node): ElementType | undefined => CLASS_NAMES.get(classOf(node));

function readSparse(group: Group): SparseValue {
  const part = (key: string): StoredArray | undefined =>
    group.keys().includes(key) ? readElements(group.get(key) as Dataset) : undefined;
  const indices = (key: string) => convert(part(key)?.data ?? new Int32Array(0), "int32") as Int32Array;
  const [rows, starts, entries = NOTHING] = [indices("ir"), indices("jc"), part("data")];
  const type = typeOf(group) ?? "float64";
  const shape = [Number(attribute(group, "MATLAB_sparse")), Math.max(0, starts.length - 1)];
  return { shape, rows, starts, entries: { ...entries, type, data: convert(entries.data, type) } };
}

function readNumbers(dataset: Dataset): StoredArray {
  const stored = readElements(dataset);
  const type = classOf(dataset) === "logical" ? "bool" : stored.type;
  const shape = stored.shape.toReversed();
  while (shape.length < 2) shape.push(1);
  return fromColumnMajor({ ...stored, shape, type });
}

function fieldNames(group: Group): string[] {
  const listed = group.attrs.MATLAB_fields?.value;
  const names = Array.isArray(listed) ? listed.map((letters) => [letters].flat().join("")) : [];
  return [...new Set([...names.filter((name) => group.keys().includes(name)), ...group.keys()])];
}

/** A node with all that it holds. An object cannot be said in version 5, and gives way to an empty matrix. */
function readValue(file: File, node: Node, replaced: ReadonlyMap<string, StoredArray>, depth = 0): MatlabValue {
  if (depth > MOST_DEPTH) throw corrupt("its cell arrays hold each other");
  const known = replaced.get(node.path.slice(1).replaceAll("/", "."));
  if (known) return known;
  const [kind, inner] = [classOf(node), (part: unknown) => readValue(file, part as Node, replaced, depth + 1)];
  const pointedAt = (dataset: Dataset): MatlabValue[] =>
    [dataset.value as Reference[]].flat().map((reference) => inner(file.dereference(reference)));
  if (isObject(node)) return NOTHING;
  if (isSparse(node)) return readSparse(node);
  if (node instanceof Group) {
    const fields = fieldNames(node);
    const members = fields.map((field) => node.get(field));
    // In an array of structs, each field is an array of references without a class.
    const [first] = members;
    if (!(first instanceof Dataset) || "MATLAB_class" in first.attrs)
      return { shape: [1, 1], fields, parts: members.map(inner) };
    const [shape, columns] = [(first.shape ?? []).toReversed(), (members as Dataset[]).map(pointedAt)];
    const parts = Array.from({ length: sizeOf(shape) }, (_, at) => columns.map((column) => column[at])).flat();
    return { shape, fields, parts };
  }
  const dataset = node as Dataset;
  // An empty array holds its lengths in place of its cells.
  const isEmpty = Boolean(attribute(dataset, "MATLAB_empty"));
  const shape = isEmpty
    ? [...(convert(readElements(dataset).data, "int32") as Int32Array)]
    : (dataset.shape ?? []).toReversed();
  if (kind === "cell") return { shape, parts: isEmpty ? [] : pointedAt(dataset) };
  if (kind === "struct") return { shape, fields: [], parts: [] };
  if (kind === "char")
    return {
      shape,
      letters: isEmpty ? new Uint16Array(0) : (convert(readElements(dataset).data, "uint16") as Uint16Array),
    };
  const type = typeOf(dataset);
  if (!type) return NOTHING;
  return isEmpty ? { type, shape, data: allocate(type, 0) } : readNumbers(dataset);
}

function variableOf(bytes: Uint8Array, { path, node, shape: reversed, unusable }: H5Node): MatlabVariable {
  const [name, type] = [path.replaceAll("/", "."), typeOf(node)];
  const reading =
    <Result>(read: (again: never) => Result) =>
    () =>
      withH5(bytes, (file) => read(file.get(path) as never));
  if (isSparse(node))
    return { name, type, shape: readSparse(node).shape, read: reading((group) => toDense(readSparse(group))) };
  const shape = attribute(node, "MATLAB_empty") ? [0, 0] : reversed.toReversed();
  if (unusable || shape.includes(0) || !type) {
    const kind = classOf(node);
    return { name, shape, unusable: kind === "char" ? "text" : shape.includes(0) ? "empty" : `a ${kind}` };
  }
  return { name, type, shape, auxiliary: isMinorPart(path.includes("/"), shape), read: reading(readNumbers) };
}

export function openV73(bytes: Uint8Array): Promise<MatlabFile> {
  return withH5(bytes, (opened) => {
    // MATLAB's own groups start with #.
    const isOwn = (path: string): boolean => !path.startsWith("#");
    const nodes = listNodes(opened, (group) => isOwn(group.path.slice(1)) && !isSparse(group) && !isObject(group));
    const objects = nodes.filter(({ node }) => isObject(node)).map(({ path }) => quote(path.replaceAll("/", ".")));
    const message =
      `cleaned.mat is of version 5, so its objects come back empty (${listSome(objects) || "within cell arrays"}); ` +
      "save the file with -v7 to keep them";
    return {
      version: "v7.3",
      variables: nodes.filter(({ path }) => isOwn(path)).map((node) => variableOf(bytes, node)),
      warnings: objects.length > 0 || opened.keys().includes("#subsystem#") ? [{ code: "not-kept", message }] : [],
      rewrite: (replaced, added) =>
        withH5(bytes, (file) => {
          const names = file.keys().filter(isOwn);
          return writeV5([
            ...names.map((name) => [name, readValue(file, file.get(name) as Node, replaced)] as const),
            ...added,
          ]);
        }),
    };
  });
}

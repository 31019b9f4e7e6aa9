import { Dataset as H5Dataset } from "h5wasm";
import { boxOf, type CleanedFields, type Contents, copyName, type Warn } from "../contents.js";
import type { ReadOptions } from "../dataset.js";
import { chunkBoxes } from "./boxes.js";
import { DEFAULT_FILLS, Packing } from "./conventions/packing.js";
import { storeFields } from "./conventions/store.js";
import { ATTRIBUTES, type AttributedVariable, type Store } from "./conventions/variable.js";
import { attribute, describeElements, readElements, readTexts, replaceAttribute, writeElements } from "./h5-data.js";
import { editH5, type H5Access, type H5Node, listNodes, withH5 } from "./h5-file.js";

function variableOf({ path, node, shape, unusable }: H5Node, isNetcdf: boolean): AttributedVariable[] {
  // NetCDF-4 stores an empty dataset for each dimension that has no coordinates.
  if (!(node instanceof H5Dataset) || String(attribute(node, "NAME")).startsWith("This is a netCDF dimension"))
    return [];
  const { attrs, metadata } = node;
  const present = ATTRIBUTES.filter((name) => name in attrs);
  const { type, complex } = describeElements(metadata);
  const labels = "DIMENSION_LABELS" in attrs ? node.get_dimension_labels() : [];
  const scaleOf = (axis: number): string | undefined =>
    "DIMENSION_LIST" in attrs ? node.get_attached_scales(axis)[0]?.slice(1) : undefined;
  // A classic model has no strings, so a last axis holds the letters.
  const hasLetters = isNetcdf && unusable === "text" && metadata.size === 1;
  return [
    {
      name: path,
      shape: hasLetters ? shape.slice(0, -1) : shape,
      unusable,
      type,
      complex,
      attributes: Object.fromEntries(present.map((name) => [name, attribute(node, name)])),
      floating: present.filter((name) => describeElements(attrs[name].metadata).type?.startsWith("float")),
      dimensions: shape.map((_, axis) => scaleOf(axis) ?? labels[axis] ?? undefined),
      chunk: metadata.chunks ?? shape.map(() => 1),
      unwritten: isNetcdf && type && !("_FillValue" in attrs) ? DEFAULT_FILLS[type] : undefined,
    },
  ];
}

/** HDF5, and NetCDF-4, which is HDF5 with conventions. */
export function hdf5Store(access: H5Access): Promise<Store> {
  return access((file) => {
    const nodes = listNodes(file);
    const isNetcdf = "_NCProperties" in file.attrs || nodes.some(({ node }) => "_Netcdf4Dimid" in node.attrs);
    return {
      format: isNetcdf ? "NetCDF" : "HDF5",
      variables: nodes.flatMap((node) => variableOf(node, isNetcdf)),
      open: (job) =>
        access((again) =>
          job({
            elements: ({ name }, box) => readElements(again.get(name) as H5Dataset, box),
            texts: ({ name }) => readTexts(again.get(name) as H5Dataset),
          }),
        ),
    };
  });
}

/** Puts cleaned values into a copy of the store's file. Only the chunks that change are written. */
export function putCleaned(store: Store, copy: H5Access, cleaned: CleanedFields, warn?: Warn): Promise<void> {
  return copy((file) => {
    for (const variable of store.variables) {
      const field = cleaned.get(variable.name);
      if (!field) continue;
      const [dataset, packing] = [file.get(variable.name) as H5Dataset, new Packing(variable)];
      for (const box of chunkBoxes(variable)) {
        const cells = variable.complex ? { start: [...box.start, 0], shape: [...box.shape, 2] } : box;
        const changed = packing.repack(readElements(dataset, box), boxOf(field, cells));
        if (changed) writeElements(dataset, box, changed);
      }
      const range = packing.finish(warn);
      if (range) replaceAttribute(dataset, "actual_range", range);
    }
  });
}

export function hdf5CopyName({ format }: Store, fileName: string): string {
  const extensions = ["h5", "hdf5", "hdf", "he5", "nxs", "nwb", "nc", "nc4", "cdf", "netcdf"];
  return copyName(fileName, format === "NetCDF" ? ["nc", ...extensions] : extensions);
}

export async function readHdf5(fileName: string, bytes: Uint8Array, options: ReadOptions): Promise<Contents> {
  const store = await hdf5Store((job) => withH5(bytes, job));
  const encode = async (cleaned: CleanedFields, warn?: Warn) => [
    await editH5(bytes, (copy) => putCleaned(store, copy, cleaned, warn)),
  ];
  return { fields: storeFields(store, options), copies: [{ name: hdf5CopyName(store, fileName), encode }] };
}

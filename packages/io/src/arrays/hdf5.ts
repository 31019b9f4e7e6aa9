import { Dataset as H5Dataset } from "h5wasm";
import type { Dataset, ReadOptions } from "../dataset.js";
import { type AttributedVariable, attributedDataset } from "./conventions.js";
import { attribute, type H5Node, readElements, withH5 } from "./h5-file.js";

type H5Variable = AttributedVariable & { readonly node: H5Dataset };

export function hdf5Variables(nodes: readonly H5Node[]): { format: "NetCDF" | "HDF5"; variables: H5Variable[] } {
  const variables = nodes.flatMap(({ path, node, shape, unusable }): H5Variable[] => {
    if (!(node instanceof H5Dataset)) return [];
    // NetCDF-4 stores an empty dataset for each dimension that has no coordinates.
    if (String(attribute(node, "NAME")).startsWith("This is a netCDF dimension")) return [];
    const dimensions = (): (string | undefined)[] => {
      const labels = node.get_dimension_labels();
      return shape.map((_, axis) => node.get_attached_scales(axis)[0]?.slice(1) ?? labels[axis] ?? undefined);
    };
    return [
      {
        name: path,
        node,
        shape,
        unusable,
        attribute: (name) => attribute(node, name),
        dimensions,
        read: () => readElements(node),
      },
    ];
  });
  const isNetcdf =
    nodes.some(({ node }) => "_Netcdf4Dimid" in node.attrs) ||
    (nodes.length > 0 && "_NCProperties" in nodes[0].node.root.attrs);
  return { format: isNetcdf ? "NetCDF" : "HDF5", variables };
}

/** HDF5, and NetCDF-4, which is HDF5 with conventions. */
export function readHdf5(bytes: Uint8Array, options: ReadOptions): Promise<Dataset> {
  return withH5(bytes, (nodes) => {
    const { format, variables } = hdf5Variables(nodes);
    return attributedDataset(format, variables, options);
  });
}

import { InputError } from "@lowrank/core";
import { latin1 } from "./bytes/views.js";
import { type Contents, namedContents, oneField, onlyDataset } from "./contents.js";
import type { Dataset, ReadOptions } from "./dataset.js";
import { checkBytes } from "./limits.js";

interface Input {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly options: ReadOptions;
  readonly extension: string;
  readonly gzipped: boolean;
}

interface Format {
  readonly signatures?: readonly string[];
  /** These decide when no signature does, as for a cut file. */
  readonly extensions?: readonly string[];
  /** Each reader is loaded only when its format appears. */
  readonly read: (input: Input) => Promise<Dataset | Contents>;
}

export const NEEDS_FFMPEG = /^(mp4|m4v|mov|avi|mkv|webm|mpe?g|m2?ts|wmv|flv|ogv|3gp|y4m|gif|bmp|webp|p[gp]m)$/;

function refuse(what: string, remedy: string): Format["read"] {
  return () => Promise.reject(new InputError(`it is ${what}, which is not supported; ${remedy}`));
}

async function readArchive({ bytes, options }: Input): Promise<Dataset | Contents> {
  const members = (await import("./bytes/zip.js")).readZip(bytes);
  if (members.some(({ name }) => name === "xl/workbook.xml"))
    return (await import("./tables/xlsx/xlsx.js")).readXlsx(members, options);
  if (members.some(({ name }) => name.endsWith(".npy")))
    return (await import("./arrays/npz.js")).readNpz(bytes, options);
  throw new InputError(
    "it is a zip archive with no numeric array or xlsx workbook in it; unpack it, or save it as xlsx or CSV",
  );
}

const FORMATS: readonly Format[] = [
  {
    signatures: ["\x93NUMPY"],
    extensions: ["npy"],
    read: async ({ bytes, options }) => (await import("./arrays/npy.js")).readNpy(bytes, options),
  },
  { signatures: ["PK\x03\x04", "PK\x05\x06"], extensions: ["npz", "xlsx", "xlsm"], read: readArchive },
  {
    signatures: ["MATLAB 5", "MATLAB 7"],
    extensions: ["mat"],
    read: async ({ bytes, options }) => (await import("./arrays/matlab/mat.js")).readMat(bytes, options),
  },
  {
    signatures: ["\x89HDF"],
    extensions: ["h5", "hdf5", "he5", "nc", "nc4"],
    read: async ({ name, bytes, options }) => (await import("./arrays/hdf5.js")).readHdf5(name, bytes, options),
  },
  {
    signatures: ["CDF\x01", "CDF\x02", "CDF\x05"],
    read: async ({ name, bytes, options }) => (await import("./arrays/netcdf.js")).readNetcdf(name, bytes, options),
  },
  {
    signatures: ["SIMPLE  ="],
    read: async ({ name, bytes, options }) => (await import("./arrays/fits.js")).readFits(name, bytes, options),
  },
  {
    extensions: ["nii", "hdr"],
    read: async ({ bytes, options, gzipped }) => (await import("./arrays/nifti.js")).readNifti(bytes, options, gzipped),
  },
  {
    signatures: ["PAR1\x15"],
    extensions: ["parquet"],
    read: async ({ name, bytes, options }) =>
      (await import("./tables/parquet/parquet.js")).readParquet(name, bytes, options),
  },
  {
    signatures: ["%%MatrixMarket"],
    extensions: ["mtx"],
    read: async ({ bytes, options }) =>
      (await import("./coordinates/matrix-market.js")).readMatrixMarket(bytes, options),
  },
  {
    extensions: ["tns"],
    read: async ({ bytes, options }) => (await import("./coordinates/tns.js")).readTns(bytes, options),
  },
  {
    signatures: ["\x89PNG", "\xff\xd8\xff", "II*\0", "MM\0*", "II+\0", "MM\0+"],
    extensions: ["png", "jpg", "jpeg", "tif", "tiff"],
    read: async ({ name, bytes, options }) => (await import("./pictures/still.js")).readPicture(name, bytes, options),
  },
  {
    signatures: ["\xd0\xcf\x11\xe0"],
    read: refuse("an old or password-protected Excel file", "save it as plain xlsx or CSV"),
  },
  {
    signatures: ["BZh9", "\xfd7zXZ", "\x28\xb5\x2f\xfd", "7z\xbc\xaf", "Rar!\x1a"],
    read: refuse("compressed other than by gzip", "unpack it first"),
  },
  { extensions: ["pkl", "pickle", "pt", "pth"], read: refuse("a Python pickle", "save the array with numpy.save") },
  // These hold enough text to pass for a table.
  { signatures: ["\x0e\x03\x13\x01"], read: refuse("HDF4", "convert it with h4toh5") },
  {
    signatures: ["GRIB\0", "GRIB\xff"],
    extensions: ["grib", "grib2", "grb", "grb2"],
    read: refuse("GRIB", "save it as NetCDF"),
  },
  {
    signatures: ["NRRD0"],
    extensions: ["dcm", "mha", "mrc"],
    read: refuse("a DICOM, NRRD, MetaImage or MRC image", "save it as NIfTI or TIFF"),
  },
  { signatures: ["ARROW1", "FEA1"], read: refuse("an Arrow or Feather file", "save it as Parquet") },
  { signatures: ["SQLite format 3"], read: refuse("an SQLite database", "export a table as CSV") },
  {
    signatures: ["$FL2", "$FL3", "<stata_dta>"],
    extensions: ["sas7bdat", "rds", "rdata"],
    read: refuse("a file of SPSS, Stata, SAS or R", "save the table as CSV"),
  },
  {
    signatures: ["\xffBIOSEMI", "TDSm"],
    extensions: ["edf"],
    read: refuse("an EDF, BDF or TDMS recording", "export it as CSV"),
  },
];

/** In lower case, and without a final `.gz`. */
export function extensionOf(name: string): string {
  return /\.(\w+)$/.exec(name.toLowerCase().replace(/\.gz$/, ""))?.[1] ?? "";
}

function formatOf(bytes: Uint8Array, extension: string): Format | undefined {
  const start = latin1(bytes.subarray(0, 16));
  return (
    FORMATS.find(({ signatures }) => signatures?.some((signature) => start.startsWith(signature))) ??
    FORMATS.find(({ extensions }) => extensions?.includes(extension))
  );
}

export const isDelimitedText = (name: string, bytes: Uint8Array): boolean =>
  !formatOf(bytes, extensionOf(name)) && !NEEDS_FFMPEG.test(extensionOf(name));

async function readFormat(input: Input): Promise<Dataset | Contents> {
  const { bytes, options, extension } = input;
  const format = formatOf(bytes, extension);
  if (format) return format.read(input);
  if (NEEDS_FFMPEG.test(extension))
    throw new InputError("this format is read through FFmpeg, which needs Node; use openDataset");
  return (await import("./tables/csv/csv.js")).readCsv(bytes, options, extension);
}

/** Lists what there is to clean in a file of any supported format. The name appears in messages, and its extension is a hint. */
export function readContents(name: string, file: Uint8Array, options: ReadOptions = {}): Promise<Contents> {
  return namedContents(name, async () => {
    checkBytes(file.length);
    const gzipped = file[0] === 0x1f && file[1] === 0x8b;
    // Node's Buffer would make `slice` a view instead of a copy.
    const plain = new Uint8Array(file.buffer, file.byteOffset, file.length);
    const bytes = gzipped ? await (await import("./bytes/inflate.js")).inflate(plain, "gzip") : plain;
    if (bytes.length === 0)
      throw new InputError("the file is empty or truncated, so no cell is observed; save it again");
    const found = await readFormat({ name, bytes, options, extension: extensionOf(name), gzipped });
    const contents = "fields" in found ? found : oneField(() => found);
    return gzipped ? (await import("./gzipped.js")).withGzippedResults(contents) : contents;
  });
}

/** Reads a file that holds one thing to clean, or the one that `variable` names. */
export async function readDataset(name: string, file: Uint8Array, options: ReadOptions = {}): Promise<Dataset> {
  return onlyDataset(await readContents(name, file, options), name);
}

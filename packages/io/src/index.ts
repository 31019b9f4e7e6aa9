export {
  cleanDataset,
  type DatasetOptions,
  type DatasetResult,
  type DatasetSummary,
  describeKind,
  readSchema,
  schemaOptionsOf,
  withDataset,
} from "./adapter.js";
export { csvField, encodeAnomalies } from "./anomalies.js";
export { type LabelledArray, readLabelledArray } from "./arrays/in-memory.js";
export { maskOf } from "./arrays/mask.js";
export { decodeNpz, encodeNpz } from "./arrays/npz.js";
export { filledCategories } from "./categories.js";
export {
  type CleanedField,
  type CleanedFields,
  type Contents,
  type DiskCopy,
  type Field,
  type FileCopy,
  onlyField,
  type Warn,
} from "./contents.js";
export { type Query, readQuery } from "./coordinates/query.js";
export type * from "./dataset.js";
export { encodeEvents } from "./events.js";
export { DamagedFileError } from "./faults.js";
export * from "./hyperedges.js";
export { limits } from "./limits.js";
export { type LineMonitor, monitorLines } from "./live/lines.js";
export { readContents, readDataset } from "./read.js";
export { optionsAsBefore, withReading } from "./reading.js";
export { readReview } from "./review.js";

export { csvField, encodeAnomalies } from "./anomalies.js";
export { decodeNpz, encodeNpz } from "./arrays/npz.js";
export { type Query, readQuery } from "./coordinates/query.js";
export type * from "./dataset.js";
export * from "./hyperedges.js";
export { limits } from "./limits.js";
export { readDataset } from "./read.js";

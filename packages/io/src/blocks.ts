// Arrays that are read and written a block at a time, for `cleanBlocks`. Node only.
export { appendRun, mergeRuns } from "./blocks/anomaly-runs.js";
export { ArrayOnDisk } from "./blocks/array-on-disk.js";
export { BlockFiles, type BlockOutput, forEachBlock } from "./blocks/block-files.js";
export { heldArray, type LargeArray } from "./blocks/large-array.js";
export { openLargeArray } from "./blocks/open.js";

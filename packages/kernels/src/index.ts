export { kernelBackend } from "./backend.js";
export * from "./heap.js";
export type { Address, Int } from "./language/integers.js";
export type { Program, Statement } from "./language/program.js";
export type { Vector } from "./language/vectors.js";
export * from "./processor.js";

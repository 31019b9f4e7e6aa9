// What a backend's author needs.
export { permute } from "../arrays/permute.js";
export { Random } from "../arrays/random.js";
export { sizeOf, stridesOf } from "../arrays/shape.js";
export { selectInPlace } from "../arrays/statistics.js";
export type * from "./backend.js";
export * from "./expression.js";
export { sweep, zeroAtHoles } from "./sweep.js";

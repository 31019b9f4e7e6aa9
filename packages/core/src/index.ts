export type * from "./arrays/types.js";
export * from "./backend/index.js";
export { InputError } from "./errors.js";
export * from "./methods/index.js";
export type * from "./solvers/progress.js";
export * from "./tasks/communities.js";
export type { FittedModel } from "./tasks/fitted-model.js";
export type * from "./tasks/types.js";

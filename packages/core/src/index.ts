export type * from "./arrays/types.js";
export type * from "./backend/backend.js";
export * from "./backend/expression.js";
export { InputError } from "./errors.js";
export type * from "./solvers/progress.js";
export type { FittedModel } from "./tasks/fitted-model.js";
export type * from "./tasks/types.js";

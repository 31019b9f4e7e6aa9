import type { Summary } from "./tasks/types.js";

/** The caller's data or options are at fault. The message is one line that names the cause and the remedy. */
export class InputError extends Error {
  override readonly name = "InputError";
}

/** A fit blew up, so there is no result. `summary` says how far it got. */
export class DivergenceError extends Error {
  override readonly name = "DivergenceError";

  constructor(
    readonly summary: Pick<Summary, "shape" | "model" | "method" | "loss" | "backend" | "iterations" | "stopReason">,
  ) {
    super(
      `the method ${summary.method} diverged after ${summary.iterations} iterations; use a smaller step, or leave the step out`,
    );
  }
}

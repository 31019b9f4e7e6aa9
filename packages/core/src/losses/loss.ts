import { type Expression, formula } from "../backend/expression.js";

/** What a misfit costs at one cell, as formulas of `prediction` and `observation`. */
export interface Loss {
  readonly value: Expression;
  /** The derivative of `value` by the prediction. */
  readonly derivative: Expression;
  /** The numbers that the formulas refer to with `formula.parameter`. */
  readonly parameters: readonly number[];
}

export const prediction: Expression = formula.input(0);
export const observation: Expression = formula.input(1);
export const misfit: Expression = formula.subtract(prediction, observation);

// Losses that spectral starts look at. A start uses only their derivative at a prediction of zero.
import {
  type Condition,
  compileExpressions,
  type Expression,
  type ExpressionCompiler,
  formula,
} from "../backend/expression.js";
import { type Loss, misfit, observation } from "./loss.js";

const withoutPrediction: ExpressionCompiler<Expression, Condition> = {
  ...formula,
  input: (index) => (index === 0 ? formula.constant(0) : formula.input(index)),
  unary: (operator, operand) => formula[operator](operand),
  binary: (operator, left, right) => formula[operator](left, right),
  compare: (operator, left, right) => formula[operator](left, right),
};

/** The loss with the value and the derivative that it has at zero, whatever the prediction. */
export function frozenAtZero(loss: Loss): Loss {
  const [value, derivative] = compileExpressions([loss.value, loss.derivative], withoutPrediction);
  return { value, derivative, parameters: loss.parameters };
}

const kept = formula.select(formula.less(formula.parameter(0), formula.abs(observation)), 0, misfit);
const truncated = { value: formula.multiply(0.5, formula.multiply(kept, kept)), derivative: kept };

/** The squared loss on the observations that are no larger than the limit. */
export const truncatedLoss = (limit: number): Loss => ({ ...truncated, parameters: [limit] });

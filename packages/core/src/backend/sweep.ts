import type { Backend, SweepRequest, SweepResult } from "./backend.js";
import { type Expression, formula } from "./expression.js";
import { Scope } from "./scope.js";

const masked = new WeakMap<Expression, Expression>();

/** The same formula of a prediction and an observation, but 0 where the observation is a hole. */
export function zeroAtHoles(expression: Expression): Expression {
  const known = masked.get(expression) ?? formula.select(formula.isNaN(formula.input(1)), 0, expression);
  masked.set(expression, known);
  return known;
}

/** The backend's fused sweep if it has one, else the same from its basic operations. The caller frees the results. */
export function sweep(backend: Backend, request: SweepRequest): SweepResult {
  if (backend.sweep) return backend.sweep(request);
  const { rows, columns, rank, formulas, parameters } = request;
  const scope = new Scope(backend);
  const results = new Scope(backend);
  try {
    const left = { buffer: request.left, shape: [rows, rank] };
    const right = { buffer: request.right, shape: [rank, columns] };
    const cells = [scope.multiply(left, right), { buffer: request.observed, shape: [rows, columns] }];
    const values = scope.map(zeroAtHoles(formulas.value), cells, parameters);
    const rowValues = results.sumSlices(values, 0).buffer;
    scope.free(values);
    const derivative = scope.map(zeroAtHoles(formulas.derivative), cells, parameters);
    const leftGradient = results.multiply(derivative, right, { transposeRight: true }).buffer;
    const rightGradient = results.multiply(left, derivative, { transposeLeft: true }).buffer;
    scope.free(derivative);
    if (!formulas.tally) return { rowValues, leftGradient, rightGradient };
    const terms = scope.map(zeroAtHoles(formulas.tally), cells, parameters);
    const tally = { rows: results.sumSlices(terms, 0).buffer, columns: results.sumSlices(terms, 1).buffer };
    return { rowValues, leftGradient, rightGradient, tally };
  } catch (error) {
    results.close();
    throw error;
  } finally {
    scope.close();
  }
}

import { compileExpressions, type Expression } from "@lowrank/core";
import type { Tensor } from "@tensorflow/tfjs-core";
import type { TensorFlow } from "./engine.js";

const OPERATIONS = {
  abs: "abs",
  negate: "neg",
  sqrt: "sqrt",
  exp: "exp",
  log: "log",
  add: "add",
  subtract: "sub",
  multiply: "mul",
  divide: "div",
  min: "minimum",
  max: "maximum",
  less: "less",
  equal: "equal",
} as const;

/** One TensorFlow.js operation for each node of the expression. */
export function evaluate(
  tf: TensorFlow,
  expression: Expression,
  inputs: readonly Tensor[],
  parameters: readonly number[],
): Tensor {
  const [result] = compileExpressions<Tensor, Tensor>([expression], {
    input: (index) => inputs[index],
    parameter: (index) => tf.scalar(parameters[index]),
    constant: (value) => tf.scalar(value),
    unary: (operator, a) => tf[OPERATIONS[operator]](a),
    binary: (operator, a, b) => tf[OPERATIONS[operator]](a, b),
    compare: (operator, a, b) => tf[OPERATIONS[operator]](a, b),
    isNaN: (a) => tf.isNaN(a),
    select: (test, ifTrue, ifFalse) => tf.where(test, ifTrue, ifFalse),
  });
  // This also gives an expression that is just an input a tensor of its own.
  return tf.broadcastTo(result, inputs[0].shape);
}

export type UnaryOperator = "abs" | "negate" | "sqrt" | "exp" | "log";
export type BinaryOperator = "add" | "subtract" | "multiply" | "divide" | "min" | "max";
export type Comparison = "less" | "equal";

/**
 * A pointwise formula as data, so that each backend can compile it its own way.
 *
 * A comparison with NaN is false. What `min` and `max` make of NaN is left to the backend. The branch that `select`
 * does not take never affects the result, even if it is NaN. A node used twice is computed once.
 */
export type Expression =
  | { readonly kind: "input"; readonly index: number }
  | { readonly kind: "parameter"; readonly index: number }
  | { readonly kind: "constant"; readonly value: number }
  | { readonly kind: "unary"; readonly operator: UnaryOperator; readonly operand: Expression }
  | {
      readonly kind: "binary";
      readonly operator: BinaryOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  | { readonly kind: "select"; readonly test: Condition; readonly ifTrue: Expression; readonly ifFalse: Expression };

export type Condition =
  | { readonly kind: "compare"; readonly operator: Comparison; readonly left: Expression; readonly right: Expression }
  | { readonly kind: "isNaN"; readonly operand: Expression };

type Operand = Expression | number;

const node = (value: Operand): Expression => (typeof value === "number" ? { kind: "constant", value } : value);

const unary =
  (operator: UnaryOperator) =>
  (operand: Operand): Expression => ({ kind: "unary", operator, operand: node(operand) });

const binary =
  (operator: BinaryOperator) =>
  (left: Operand, right: Operand): Expression => ({ kind: "binary", operator, left: node(left), right: node(right) });

const compare =
  (operator: Comparison) =>
  (left: Operand, right: Operand): Condition => ({ kind: "compare", operator, left: node(left), right: node(right) });

/**
 * Builds expressions. Backends cache a compiled kernel per expression object, so build a formula once and pass
 * numbers that change as parameters.
 */
export const formula = {
  /** The cell of the n-th input array. */
  input: (index: number): Expression => ({ kind: "input", index }),
  /** The n-th number given at run time. */
  parameter: (index: number): Expression => ({ kind: "parameter", index }),
  constant: (value: number): Expression => node(value),
  abs: unary("abs"),
  negate: unary("negate"),
  sqrt: unary("sqrt"),
  exp: unary("exp"),
  log: unary("log"),
  add: binary("add"),
  subtract: binary("subtract"),
  multiply: binary("multiply"),
  divide: binary("divide"),
  min: binary("min"),
  max: binary("max"),
  less: compare("less"),
  equal: compare("equal"),
  isNaN: (operand: Expression): Condition => ({ kind: "isNaN", operand }),
  select: (test: Condition, ifTrue: Operand, ifFalse: Operand): Expression => ({
    kind: "select",
    test,
    ifTrue: node(ifTrue),
    ifFalse: node(ifFalse),
  }),
};

/** What a backend turns each kind of node into: a closure, machine code, shader text or a device operation. */
export interface ExpressionCompiler<Value, Test = Value> {
  input(index: number): Value;
  parameter(index: number): Value;
  constant(value: number): Value;
  unary(operator: UnaryOperator, operand: Value): Value;
  binary(operator: BinaryOperator, left: Value, right: Value): Value;
  compare(operator: Comparison, left: Value, right: Value): Test;
  isNaN(operand: Value): Test;
  select(test: Test, ifTrue: Value, ifFalse: Value): Value;
}

/** Visits each node of the expressions once, operands first, and returns what the compiler made of each root. */
export function compileExpressions<Value, Test>(
  roots: readonly Expression[],
  compiler: ExpressionCompiler<Value, Test>,
): Value[] {
  const done = new Map<Expression, Value>();
  const visit = (expression: Expression): Value => {
    if (!done.has(expression)) done.set(expression, compile(expression));
    return done.get(expression) as Value;
  };
  const condition = (test: Condition): Test =>
    test.kind === "isNaN"
      ? compiler.isNaN(visit(test.operand))
      : compiler.compare(test.operator, visit(test.left), visit(test.right));
  const compile = (expression: Expression): Value => {
    switch (expression.kind) {
      case "input":
        return compiler.input(expression.index);
      case "parameter":
        return compiler.parameter(expression.index);
      case "constant":
        return compiler.constant(expression.value);
      case "unary":
        return compiler.unary(expression.operator, visit(expression.operand));
      case "binary":
        return compiler.binary(expression.operator, visit(expression.left), visit(expression.right));
      case "select":
        return compiler.select(condition(expression.test), visit(expression.ifTrue), visit(expression.ifFalse));
    }
  };
  return roots.map(visit);
}

import { type BinaryOperator, compileExpressions, type Expression, type UnaryOperator } from "@lowrank/core";
import type { Block, Device, Kernel } from "../device.js";

/** WGSL may assume that no float is NaN, so holes are found by their bits. */
export const IS_NAN = "fn isHole(x: f32) -> bool { return (bitcast<u32>(x) & 0x7fffffffu) > 0x7f800000u; }";

const UNARY: Record<UnaryOperator, string> = { abs: "abs", negate: "-", sqrt: "sqrt", exp: "exp", log: "log" };
const INFIX: Partial<Record<BinaryOperator, string>> = { add: "+", subtract: "-", multiply: "*", divide: "/" };

const bitsOf = (value: number): number => new Uint32Array(Float32Array.of(value).buffer)[0];

/** The uniforms through which `toWgsl`'s code reads its parameters. */
export function parameterUniforms(parameters: readonly number[]): Record<string, number> {
  return Object.fromEntries(parameters.map((value, index) => [`parameter${index}`, bitsOf(value)]));
}

/** Statements that compute the expressions, and the name that holds each one's value afterwards. */
export function toWgsl(roots: readonly Expression[], inputs: readonly string[]): { code: string; names: string[] } {
  const statements: string[] = [];
  const define = (value: string): string => `v${statements.push(`let v${statements.length} = ${value};`) - 1}`;
  const names = compileExpressions<string, string>(roots, {
    input: (index) => define(inputs[index]),
    parameter: (index) => define(`bitcast<f32>(uniforms.parameter${index})`),
    // Through a variable, as WGSL refuses a constant expression that is infinite or NaN.
    constant: (value) => define(`bitcast<f32>(${define(`${bitsOf(value)}u`)})`),
    unary: (operator, a) => define(`${UNARY[operator]}(${a})`),
    binary: (operator, a, b) => define(INFIX[operator] ? `${a} ${INFIX[operator]} ${b}` : `${operator}(${a}, ${b})`),
    compare: (operator, a, b) => `(${a} ${operator === "less" ? "<" : "=="} ${b}) && !isHole(${a}) && !isHole(${b})`,
    isNaN: (a) => `isHole(${a})`,
    select: (test, ifTrue, ifFalse) => define(`select(${ifFalse}, ${ifTrue}, ${test})`),
  });
  return { code: statements.join("\n"), names };
}

export function map(
  device: Device,
  expression: Expression,
  blocks: readonly Block[],
  parameters: readonly number[],
): Block {
  const inputs = Object.fromEntries(blocks.map((block, n) => [`input${n}`, block]));
  const cells = Object.keys(inputs).map((name) => `${name}[index]`);
  const { code, names } = toWgsl([expression], cells);
  const body = `${code} result[index] = ${names[0]};`;
  const kernel: Kernel = { key: `map ${parameters.length} ${body}`, declarations: IS_NAN, body };
  const threads = blocks[0].length;
  return device.run(kernel, device.allocate(threads), { threads, inputs, uniforms: parameterUniforms(parameters) });
}

// A kernel as WebAssembly, with vectors of 128 bits.
import { type Address, type Int, MOST_ARGUMENTS, type Program, type Statement, type Vector } from "@lowrank/kernels";
import { type Code, encodeModule, IMPORTED, signed, TYPE, unsigned } from "./encoding.js";

export const VECTOR_BYTES = 16;
/** Where a job's whole-number arguments and its formulas' parameters lie in memory. */
export const ARGUMENTS_ADDRESS = 256;
export const PARAMETERS_ADDRESS = ARGUMENTS_ADDRESS + 4 * MOST_ARGUMENTS;

const INT_OPCODES = {
  plus: 0x6a,
  minus: 0x6b,
  times: 0x6c,
  quotient: 0x6e,
  remainder: 0x70,
  equal: 0x46,
  below: 0x49,
  atMost: 0x4d,
};

const simd = (opcode: number): Code => [0xfd, unsigned(opcode)];

/** SIMD opcodes for float32 and float64 lanes. `min` and `max` are the fast "pseudo" forms. */
const OPCODES = {
  abs: [0xe0, 0xec],
  negate: [0xe1, 0xed],
  sqrt: [0xe3, 0xef],
  add: [0xe4, 0xf0],
  subtract: [0xe5, 0xf1],
  multiply: [0xe6, 0xf2],
  divide: [0xe7, 0xf3],
  min: [0xea, 0xf6],
  max: [0xeb, 0xf7],
  equal: [0x41, 0x47],
  differs: [0x42, 0x48],
  less: [0x43, 0x49],
  fusedMultiplyAdd: [0x105, 0x107],
  and: [0x4e, 0x4e],
  load: [0x00, 0x00],
  store: [0x0b, 0x0b],
  loadSplat: [0x09, 0x0a],
  loadOne: [0x5c, 0x5d],
  storeLane: [0x5a, 0x5b],
  extractLane: [0x1f, 0x21],
  replaceLane: [0x20, 0x22],
} as const;

const constant = ({ buffer }: ArrayBufferView): Code => [simd(0x0c), [...new Uint8Array(buffer)]];
const memoryArgument = ({ offset }: Address): Code => [0, unsigned(offset)];

/** Whether this engine has relaxed SIMD's fused multiply-add. */
export function hasFusedMultiplyAdd(): boolean {
  const [zero, drop] = [constant(new Float64Array(2)), 0x1a];
  return WebAssembly.validate(encodeModule([], [zero, zero, zero, simd(OPCODES.fusedMultiplyAdd[1]), drop], false));
}

export function render(
  program: Program,
  { fused, shared }: { fused: boolean; shared: boolean },
): Uint8Array<ArrayBuffer> {
  const { bytes, lanes } = program.vectors;
  const op = (name: keyof typeof OPCODES): Code => simd(OPCODES[name][bytes === 4 ? 0 : 1]);

  function laneByLane(operator: keyof typeof IMPORTED, operand: Code): Code {
    const [promote, demote] = bytes === 4 ? [0xbb, 0xb6] : [[], []];
    let result = operand;
    for (let lane = 0; lane < lanes; lane++) {
      const scalar = [operand, op("extractLane"), lane, promote, 0x10, IMPORTED[operator], demote];
      result = [result, scalar, op("replaceLane"), lane];
    }
    return result;
  }

  function sumLanes(operand: Code): Code {
    const rotated = (lane: number): Code => {
      const order = Array.from({ length: VECTOR_BYTES }, (_, byte) => (byte + lane * bytes) % VECTOR_BYTES);
      return [operand, operand, simd(0x0d), order];
    };
    const pair = [operand, rotated(1), op("add")];
    return lanes === 2 ? pair : [pair, rotated(2), rotated(3), op("add"), op("add")];
  }

  function value(node: Int | Vector): Code {
    if (typeof node === "number") return [0x41, signed(node | 0)];
    switch (node.kind) {
      case "variable":
        return [0x20, unsigned(node.index)];
      case "argument":
        return value({ kind: "loadInt", address: { base: 0, offset: ARGUMENTS_ADDRESS + 4 * node.position } });
      case "loadInt":
        return [value(node.address.base), 0x28, memoryArgument(node.address)];
      case "arithmetic":
        return [value(node.left), value(node.right), INT_OPCODES[node.operator]];
      case "choose":
        return [value(node.ifTrue), value(node.ifFalse), value(node.test), 0x1b];
      case "parameter":
        return value({ kind: "loadSplat", address: { base: 0, offset: PARAMETERS_ADDRESS + bytes * node.index } });
      case "constant":
        return constant(new (bytes === 4 ? Float32Array : Float64Array)(lanes).fill(node.value));
      case "firstLanes": {
        const laneOfWord = Int32Array.from([0, 1, 2, 3], (word) => Math.floor((word * 4) / bytes));
        return [constant(laneOfWord), value(node.count), simd(0x11), simd(0x39)];
      }
      case "apply": {
        const [{ operator }, [a, b, c]] = [node, node.operands.map(value)];
        if (operator === "exp" || operator === "log") return laneByLane(operator, a);
        if (operator === "sumLanes") return sumLanes(a);
        if (operator === "select") return [b, c, a, simd(0x52)];
        if (operator !== "multiplyAdd") return [a, b ?? [], op(operator)];
        return fused ? [a, b, c, op("fusedMultiplyAdd")] : [c, a, b, op("multiply"), op("add")];
      }
      default:
        return [value(node.address.base), op(node.kind), memoryArgument(node.address)];
    }
  }

  function storeLane({ base, offset }: Address, vector: Vector, lane: number): Code {
    return [value(base), value(vector), op("storeLane"), memoryArgument({ base, offset: offset + lane * bytes }), lane];
  }

  function statement(node: Statement): Code {
    switch (node.kind) {
      case "set":
        return [value(node.value), 0x21, unsigned(node.variable.index)];
      case "store":
        return [value(node.address.base), value(node.value), op("store"), memoryArgument(node.address)];
      case "storeOne":
        return storeLane(node.address, node.value, 0);
      case "storeFirst":
        return Array.from({ length: lanes - 1 }, (_, lane) => {
          const store = storeLane(node.address, node.value, lane);
          return lane === 0 ? store : [value(lane), value(node.count), INT_OPCODES.below, 0x04, 0x40, store, 0x0b];
        });
      case "copy":
        return [value(node.target), value(node.source), value(node.bytes), 0xfc, 10, 0, 0];
      case "clear":
        return [value(node.target), value(0), value(node.bytes), 0xfc, 11, 0];
      case "prefetch":
        return [];
      case "when": {
        const otherwise = node.otherwise.length > 0 ? [0x05, node.otherwise.map(statement)] : [];
        return [value(node.test), 0x04, 0x40, node.body.map(statement), otherwise, 0x0b];
      }
      case "while": {
        const test = value(node.test);
        return [test, 0x04, 0x40, 0x03, 0x40, node.body.map(statement), test, 0x0d, 0, 0x0b, 0x0b];
      }
    }
  }

  const locals = program.variables.slice(2).map((type) => (type === "int" ? TYPE.i32 : TYPE.v128));
  return encodeModule(locals, program.body.map(statement), shared);
}

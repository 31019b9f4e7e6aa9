import type { BinaryOperator, Comparison, Precision, UnaryOperator } from "@lowrank/core";
import { type Code, IMPORTED, unsigned } from "./encoding.js";
import { type Address, type Int, int, memoryArgument } from "./integers.js";

export const VECTOR_BYTES = 16;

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
  loadSplat: [0x09, 0x0a],
  loadOne: [0x5c, 0x5d],
  storeLane: [0x5a, 0x5b],
  extractLane: [0x1f, 0x21],
  replaceLane: [0x20, 0x22],
} as const;

/** Instructions on 128-bit vectors of one precision. */
export class Vectors {
  readonly bytes: number;
  readonly lanes: number;

  constructor(
    private readonly precision: Precision,
    private readonly fused: boolean,
  ) {
    this.bytes = precision / 8;
    this.lanes = VECTOR_BYTES / this.bytes;
  }

  apply(operator: keyof typeof OPCODES | BinaryOperator | Comparison, ...operands: Code[]): Code {
    return [operands, simd(OPCODES[operator][this.precision === 32 ? 0 : 1])];
  }

  /** `operand` is read once per lane, so it should be a variable. */
  unary(operator: UnaryOperator, operand: Code): Code {
    if (operator !== "exp" && operator !== "log") return this.apply(operator, operand);
    const [promote, demote] = this.precision === 32 ? [0xbb, 0xb6] : [[], []];
    let result = operand;
    for (let lane = 0; lane < this.lanes; lane++) {
      const scalar = [this.apply("extractLane", operand), lane, promote, 0x10, IMPORTED[operator], demote];
      result = [this.apply("replaceLane", result, scalar), lane];
    }
    return result;
  }

  /** a · b + sum */
  multiplyAdd(a: Code, b: Code, sum: Code): Code {
    return this.fused
      ? this.apply("fusedMultiplyAdd", a, b, sum)
      : this.apply("add", sum, this.apply("multiply", a, b));
  }

  constant(value: number): Code {
    const lanes = (this.precision === 32 ? new Float32Array(4) : new Float64Array(2)).fill(value);
    return [simd(0x0c), [...new Uint8Array(lanes.buffer)]];
  }

  /** All bits set in the first `count` lanes, and none in the others. */
  firstLanes(count: Int): Code {
    const laneOfWord = Int32Array.from([0, 1, 2, 3], (word) => Math.floor((word * 4) / this.bytes));
    return [simd(0x0c), [...new Uint8Array(laneOfWord.buffer)], int(count), simd(0x11), simd(0x39)];
  }

  and = (a: Code, mask: Code): Code => [a, mask, simd(0x4e)];
  select = (mask: Code, ifSet: Code, ifClear: Code): Code => [ifSet, ifClear, mask, simd(0x52)];

  load = (address: Address): Code => [int(address.base), simd(0x00), memoryArgument(address)];
  store = (address: Address, value: Code): Code => [int(address.base), value, simd(0x0b), memoryArgument(address)];
  /** One number into every lane. */
  loadSplat = (address: Address): Code => [this.apply("loadSplat", int(address.base)), memoryArgument(address)];
  /** One number into the first lane. */
  loadOne = (address: Address): Code => [this.apply("loadOne", int(address.base)), memoryArgument(address)];

  storeOne(address: Address, value: Code, lane = 0): Code {
    return [this.apply("storeLane", int(address.base), value), memoryArgument(address), lane];
  }

  /** The sum of a variable's lanes, in the first lane. */
  sumLanes(variable: Code): Code {
    const rotated = (lane: number): Code => {
      const order = Array.from({ length: VECTOR_BYTES }, (_, byte) => (byte + lane * this.bytes) % VECTOR_BYTES);
      return [variable, variable, simd(0x0d), order];
    };
    const pair = this.apply("add", variable, rotated(1));
    return this.lanes === 2 ? pair : this.apply("add", pair, this.apply("add", rotated(2), rotated(3)));
  }
}

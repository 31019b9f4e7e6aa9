import type { BinaryOperator, Comparison, Precision, UnaryOperator } from "@lowrank/core";
import type { Address, Int, Variable } from "./integers.js";

/** A comparison sets all bits of the lanes in which it holds. `min` and `max` give their first operand at NaN. */
export type VectorOperator =
  UnaryOperator | BinaryOperator | Comparison | "differs" | "multiplyAdd" | "and" | "select" | "sumLanes";

export type Vector =
  | Variable
  | { readonly kind: "constant"; readonly value: number }
  | { readonly kind: "parameter"; readonly index: number }
  | { readonly kind: "firstLanes"; readonly count: Int }
  | { readonly kind: "load" | "loadSplat" | "loadOne"; readonly address: Address }
  | { readonly kind: "apply"; readonly operator: VectorOperator; readonly operands: readonly Vector[] };

export type Store =
  | { readonly kind: "store"; readonly address: Address; readonly value: Vector }
  | { readonly kind: "storeOne"; readonly address: Address; readonly value: Vector }
  | { readonly kind: "storeFirst"; readonly address: Address; readonly value: Vector; readonly count: Int };

/** Operations on vectors of one precision and width. */
export class Vectors {
  /** The bytes of one number. */
  readonly bytes: number;
  readonly lanes: number;

  constructor(
    precision: Precision,
    /** The bytes of one vector: 16, 32 or 64. */
    readonly size: number,
  ) {
    this.bytes = precision / 8;
    this.lanes = size / this.bytes;
  }

  /** `exp`, `log` and `sumLanes` read their operand once per lane, so it should be a variable. */
  apply = (operator: VectorOperator, ...operands: Vector[]): Vector => ({ kind: "apply", operator, operands });
  /** a · b + sum */
  multiplyAdd = (a: Vector, b: Vector, sum: Vector): Vector => this.apply("multiplyAdd", a, b, sum);
  and = (a: Vector, mask: Vector): Vector => this.apply("and", a, mask);
  select = (mask: Vector, ifSet: Vector, ifClear: Vector): Vector => this.apply("select", mask, ifSet, ifClear);
  /** The sum of a variable's lanes, in every lane. */
  sumLanes = (variable: Vector): Vector => this.apply("sumLanes", variable);

  constant = (value: number): Vector => ({ kind: "constant", value });
  /** All bits set in the first `count` lanes, and none in the others. A count that wrapped below 0 sets none. */
  firstLanes = (count: Int): Vector => ({ kind: "firstLanes", count });

  load = (address: Address): Vector => ({ kind: "load", address });
  /** One number into every lane. */
  loadSplat = (address: Address): Vector => ({ kind: "loadSplat", address });
  /** One number into the first lane. */
  loadOne = (address: Address): Vector => ({ kind: "loadOne", address });
  store = (address: Address, value: Vector): Store => ({ kind: "store", address, value });
  storeOne = (address: Address, value: Vector): Store => ({ kind: "storeOne", address, value });
  /** Some of the lanes, at least one but not all. The operands should be variables. */
  storeFirst = (address: Address, value: Vector, count: Int): Store => ({ kind: "storeFirst", address, value, count });
}

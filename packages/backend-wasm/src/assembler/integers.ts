import { type Code, signed, unsigned } from "./encoding.js";

/** A 32-bit count or address: a number known while the kernel is generated, or code that computes it. */
export type Int = number | readonly Code[];

export const int = (value: Int): Code => (typeof value === "number" ? [0x41, signed(value | 0)] : value);

const operation =
  (opcode: number) =>
  (left: Int, right: Int): Int => [int(left), int(right), opcode];

export const minus = operation(0x6b);
export const quotient = operation(0x6e);
export const remainder = operation(0x70);
export const equal = operation(0x46);
export const below = operation(0x49);
export const atMost = operation(0x4d);

export const plus = (...terms: Int[]): Int =>
  terms.reduce((sum, term) => {
    if (typeof sum === "number" && typeof term === "number") return sum + term;
    return term === 0 ? sum : operation(0x6a)(sum, term);
  });

export const times = (...factors: Int[]): Int =>
  factors.reduce((product, factor) => {
    if (typeof product === "number" && typeof factor === "number") return product * factor;
    return product === 0 || factor === 0 ? 0 : operation(0x6c)(product, factor);
  });

export const choose = (test: Int, ifTrue: Int, ifFalse: Int): Int => [int(ifTrue), int(ifFalse), int(test), 0x1b];

export const smaller = (left: Int, right: Int): Int => choose(below(left, right), left, right);

/** The operands of a load or store. A constant offset costs nothing, as the instruction holds it. */
export interface Address {
  readonly base: Int;
  readonly offset: number;
}

export const at = (base: Int, offset: Int = 0): Address =>
  typeof offset === "number" ? { base, offset } : { base: plus(base, offset), offset: 0 };

export const memoryArgument = ({ offset }: Address): Code => [0, unsigned(offset)];

export const loadInt = (address: Address): Int => [int(address.base), 0x28, memoryArgument(address)];

/** A local, which holds a whole number or a vector. */
export interface Variable {
  readonly kind: "variable";
  readonly index: number;
}

export type IntOperator = "plus" | "minus" | "times" | "quotient" | "remainder" | "equal" | "below" | "atMost";

/**
 * A count or address: a number known while the kernel is written, or how to compute it. It has no sign and wraps
 * around, at 32 bits or 64. A comparison gives 0 or 1.
 */
export type Int =
  | number
  | Variable
  | { readonly kind: "argument"; readonly position: number }
  | { readonly kind: "loadInt"; readonly address: Address }
  | { readonly kind: "arithmetic"; readonly operator: IntOperator; readonly left: Int; readonly right: Int }
  | { readonly kind: "choose"; readonly test: Int; readonly ifTrue: Int; readonly ifFalse: Int };

const operation =
  (operator: IntOperator) =>
  (left: Int, right: Int): Int => ({ kind: "arithmetic", operator, left, right });

export const minus = operation("minus");
export const quotient = operation("quotient");
export const remainder = operation("remainder");
export const equal = operation("equal");
export const below = operation("below");
export const atMost = operation("atMost");

export const plus = (...terms: Int[]): Int =>
  terms.reduce((sum, term) => {
    if (typeof sum === "number" && typeof term === "number") return sum + term;
    return term === 0 ? sum : operation("plus")(sum, term);
  });

export const times = (...factors: Int[]): Int =>
  factors.reduce((product, factor) => {
    if (typeof product === "number" && typeof factor === "number") return product * factor;
    return product === 0 || factor === 0 ? 0 : operation("times")(product, factor);
  });

export const choose = (test: Int, ifTrue: Int, ifFalse: Int): Int => ({ kind: "choose", test, ifTrue, ifFalse });

export const smaller = (left: Int, right: Int): Int => choose(below(left, right), left, right);

/** The operands of a load or store. A constant offset costs nothing, as the instruction holds it. */
export interface Address {
  readonly base: Int;
  readonly offset: number;
}

export const at = (base: Int, offset: Int = 0): Address =>
  typeof offset === "number" ? { base, offset } : { base: plus(base, offset), offset: 0 };

/** Reads an index of 32 bits. */
export const loadInt = (address: Address): Int => ({ kind: "loadInt", address });

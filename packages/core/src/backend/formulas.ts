// Pointwise formulas that many parts share, and that a backend therefore compiles once.
import { formula } from "./expression.js";

const { add, input, multiply, parameter } = formula;

export const SUM = add(input(0), input(1));
export const PRODUCT = multiply(input(0), input(1));
export const SQUARE = multiply(input(0), input(0));
export const SCALED = multiply(parameter(0), input(0));
/** The first input, plus a multiple of the second. */
export const ADD_SCALED = add(input(0), multiply(parameter(0), input(1)));

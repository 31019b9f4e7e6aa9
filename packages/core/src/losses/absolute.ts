import { formula } from "../backend/expression.js";
import { type Loss, misfit } from "./loss.js";

const { abs, less, select } = formula;

const absolute = { value: abs(misfit), derivative: select(less(misfit, 0), -1, select(less(0, misfit), 1, 0)) };

/** The absolute misfit. Its derivative is the misfit's sign, a subgradient. */
export const l1Loss = (): Loss => ({ ...absolute, parameters: [] });

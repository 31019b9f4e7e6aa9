import { InputError, type Shape, sizeOf } from "@lowrank/core";
import { listSome, quote } from "../faults.js";

/** A named thing in a file that holds several. */
export interface Variable {
  readonly name: string;
  readonly shape: Shape;
  /** What it is instead of a numeric array, such as "text". */
  readonly unusable?: string;
  /** Read only when asked for by name, such as the bounds of a grid. */
  readonly auxiliary?: boolean;
}

function describe({ name, shape, unusable }: Variable): string {
  return `${quote(name)} (${unusable ?? (shape.join(" x ") || "one number")})`;
}

/** The variable that was asked for, or the only one that is worth cleaning. */
export function chooseVariable<V extends Variable>(
  variables: readonly V[],
  wanted: string | undefined,
): { chosen: V; notes: string[] } {
  const all = listSome(variables.map(describe), 12) || "nothing";
  if (wanted !== undefined) {
    const chosen = variables.find(({ name }) => name === wanted || `/${name}` === wanted);
    if (!chosen) throw new InputError(`it has no variable ${quote(wanted)}; give --variable one of ${all}`);
    if (chosen.unusable) throw new InputError(`${describe(chosen)} is not a numeric array; choose another --variable`);
    return { chosen, notes: [] };
  }
  const numeric = variables.filter(({ unusable, auxiliary }) => !unusable && !auxiliary);
  if (numeric.length === 0) {
    const remedy = variables.some(({ auxiliary }) => auxiliary)
      ? "name one with --variable"
      : "save the numbers as one";
    throw new InputError(`it holds no numeric array of its own, only ${all}; ${remedy}`);
  }
  // Vectors and scalars beside a matrix are nearly always its coordinates or settings.
  const order = ({ shape }: V): number =>
    sizeOf(shape) === 0 ? -1 : Math.min(2, shape.filter((length) => length > 1).length);
  const highest = numeric.reduce((most, variable) => Math.max(most, order(variable)), -1);
  const candidates = numeric.filter((variable) => order(variable) === highest);
  if (candidates.length > 1) {
    throw new InputError(`it holds several arrays; choose with --variable: ${listSome(candidates.map(describe), 12)}`);
  }
  const [chosen] = candidates;
  const notes = variables.length > 1 ? [`Read ${quote(chosen.name)} out of ${all}; --variable picks another.`] : [];
  return { chosen, notes };
}

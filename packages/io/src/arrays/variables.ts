import { InputError, type Shape, sizeOf } from "@lowrank/core";
import type { Field } from "../contents.js";
import type { Dataset } from "../dataset.js";
import { listSome, quote } from "../faults.js";
import type { ElementType } from "./stored.js";

/** A named thing in a file that holds several. */
export interface Variable {
  readonly name: string;
  readonly shape: Shape;
  readonly type?: ElementType;
  /** What it is instead of a numeric array, such as "text". */
  readonly unusable?: string;
  /** Read only when asked for by name, such as the bounds of a grid. */
  readonly auxiliary?: boolean;
  /** It speaks of other variables, as quality flags do. It is read only if there is no other of its order. */
  readonly describesOthers?: boolean;
  readonly hasTime?: boolean;
}

/** What flags, masks and the coordinates of a curved grid are called where nothing else marks them. */
const DESCRIBING_NAME =
  /(^|_)(qc|qa|d?qf|flags?)(_|\d*$)|mask(_|\d*$)|^quality(_|$)|^labels?$|(^|_)b(ou)?nds$|^(nav_|x)?(lats?|lons?|long|latitudes?|longitudes?)(_[a-z]+)?$/i;

function describeVariable({ name, shape, unusable }: Variable): string {
  return `${quote(name)} (${unusable ?? (shape.join(" x ") || "one number")})`;
}

const isMeasured = ({ name, type, describesOthers }: Variable): boolean =>
  !describesOthers && type !== "bool" && !name.split(/[/.]/).some((part) => DESCRIBING_NAME.test(part));

export function severalArrays(variables: readonly Variable[]): InputError {
  const choices = listSome(variables.map(describeVariable), 12);
  return new InputError(`it holds several arrays; choose with --variable: ${choices}`);
}

/** The variable that was asked for, or all that are worth cleaning. */
export function chooseVariables<V extends Variable>(
  variables: readonly V[],
  wanted: string | undefined,
): { chosen: V[]; notes: string[] } {
  const all = listSome(variables.map(describeVariable), 12) || "nothing";
  if (wanted !== undefined) {
    const named = variables.find(({ name }) => name === wanted || `/${name}` === wanted);
    if (!named) throw new InputError(`it has no variable ${quote(wanted)}; give --variable one of ${all}`);
    if (named.unusable)
      throw new InputError(`${describeVariable(named)} is not a numeric array; choose another --variable`);
    return { chosen: [named], notes: [] };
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
  const measured = candidates.filter(isMeasured);
  // What never changes beside what does, such as the depth of the sea, is a map and no reading.
  const timed = measured.filter(({ hasTime }) => hasTime);
  const chosen = [timed, measured].find(({ length }) => length > 0) ?? candidates;
  if (chosen.length > 1 && timed.length === 0 && (highest < 2 || measured.length === 0)) throw severalArrays(chosen);

  if (chosen.length === 1) {
    const note = `Read ${quote(chosen[0].name)} out of ${all}; --variable picks another.`;
    return { chosen, notes: variables.length > 1 ? [note] : [] };
  }
  const passed = candidates.filter((variable) => !chosen.includes(variable)).map(({ name }) => quote(name));
  const note = `Not taken for readings, and left as they came: ${listSome(passed)}; --variable cleans one.`;
  return { chosen, notes: passed.length > 0 ? [note] : [] };
}

export function fieldsOf<V extends Variable>(chosen: readonly V[], read: (variable: V) => Promise<Dataset>): Field[] {
  return chosen.map((variable) => ({
    name: variable.name,
    description: describeVariable(variable),
    read: () => read(variable),
  }));
}

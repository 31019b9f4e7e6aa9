// The kind of the data, and the role of each axis.

import { sizeOf } from "../../arrays/shape.js";
import { countObserved } from "../../arrays/slices.js";
import { sum } from "../../arrays/statistics.js";
import { SchemaError } from "../check.js";
import type { AxisRole, KindName, Schema, SchemaAxis } from "../types.js";
import type { Evidence } from "./evidence.js";
import { PICTURE_KINDS, pictureKind, planeOf, roleAcross } from "./pictures.js";

/** Records are this many times as many as their columns. */
const TALL = 3;
/** Turns of a cycle are at least so many, and lie within this many spreads of each other. */
const TURNS = { fewest: 5, levelChange: 1 };
/** Ratings fill less than this share of their array. */
const SPARSE = 0.2;

interface Arrangement {
  readonly kind: KindName;
  readonly reason: string;
  /** Where it is undefined, the axis lists things. */
  readonly roles: readonly (AxisRole | undefined)[];
  readonly cycleAxis?: number;
}

const isTall = ({ shape, long }: Evidence): boolean => long.length === 2 && shape[long[0]] >= TALL * shape[long[1]];

function asPictures(evidence: Evidence, plane: readonly number[], given?: KindName): Arrangement {
  const roles = evidence.shape.map((length, axis) =>
    plane.includes(axis) ? "space" : length > 1 ? roleAcross(evidence, axis, plane, given) : "entity",
  );
  const isDeclared = evidence.withRole("space").length >= 2;
  const reason = isDeclared ? "it has rows and columns of pixels" : "it runs smoothly along two axes";
  return { kind: pictureKind(evidence, roles), reason, roles };
}

/** The axis that series would run along. */
function seriesAxis(evidence: Evidence, given?: KindName): number | undefined {
  const { shape, long, likeness, patched } = evidence;
  const times = [...evidence.withRole("band"), ...evidence.withRole("time")].filter((axis) => !patched[axis].outer);
  const free = evidence.withRole(undefined);
  // One new row of a series is a series still.
  if (times.length === 0 && given === "series" && evidence.declared.includes("time"))
    return evidence.declared.indexOf("time");
  if (times.length > 0 || (given && given !== "series")) return times.at(-1);
  if (long.length === 1) return free[0];
  // The columns of records may be a little alike, as the pixels of small pictures are.
  const isColumns = (axis: number): boolean => isTall(evidence) && axis === long[1] && !evidence.isSmooth(axis);
  const ordered = free.filter((axis) => evidence.isOrdered(axis) && !isColumns(axis));
  const isRows = (axis: number): number => +(evidence.hasNamedColumns && axis === 0);
  const [best] = ordered.sort(
    (a, b) => isRows(b) - isRows(a) || likeness[a].step - likeness[b].step || shape[b] - shape[a],
  );
  return best ?? (given && (free[0] ?? long.find((axis) => !patched[axis].role)));
}

/** An axis whose slices follow each other in time. */
function cycleAxisOf(evidence: Evidence, axis: number): number | undefined {
  const { shape, long, hints, excerpt } = evidence;
  const [declared] = evidence.withRole("time").filter((other) => other !== axis);
  if (declared !== undefined || long.length !== 3 || hints[axis].periods?.length || excerpt.indices) return declared;
  const possible = evidence.withRole(undefined).filter((other) => other !== axis && shape[other] >= TURNS.fewest);
  const changes = possible.map((other) => evidence.levelChange(axis, other));
  return possible[changes.indexOf(Math.min(TURNS.levelChange, ...changes))];
}

function asSeries(evidence: Evidence, axis: number): Arrangement {
  const { declared, long, excerpt, hints } = evidence;
  const cycleAxis = cycleAxisOf(evidence, axis);
  const across = long.filter((other) => other !== axis && other !== cycleAxis);
  const isSpectra = evidence.hasNamedColumns && axis === 1;
  const roles = declared.with(axis, declared[axis] === "band" || (isSpectra && !declared[axis]) ? "band" : "time");
  if (cycleAxis !== undefined) roles[cycleAxis] = "time";
  // One series has a name too, and a table's columns are its fields whatever else tells its series apart.
  const last = declared.length - 1;
  const field = across.length === 1 ? across[0] : across.length === 0 || hints[last].name === "column" ? last : -1;
  if (field >= 0 && !roles.includes("field") && !excerpt.indices) roles[field] ??= "field";
  const reason = declared[axis] ? "it has an axis of time" : "its values follow on each other along one axis";
  return { kind: "series", reason, roles, cycleAxis };
}

/** Whether some columns hold only whole numbers and others do not, as those of one quantity would not. */
function hasMixedColumns({ sample, long, shape }: Evidence): boolean {
  const fractional = new Set(sample.indices[long[1]].filter((_, n) => !Number.isInteger(sample.values[n])));
  return fractional.size > 0 && fractional.size < new Set(sample.indices[long[1]]).size && shape[long[1]] <= 100;
}

function asUnordered(evidence: Evidence): Arrangement {
  const { declared, long, excerpt, shape } = evidence;
  if (excerpt.indices) return { kind: "ratings", reason: "it lists a few cells of a large array", roles: declared };
  const columns = long.length === 2 ? long[1] : evidence.hasNamedColumns ? 1 : undefined;
  const roles = declared.map(
    (role, axis) => role ?? (axis === columns && !declared.includes("field") ? "field" : role),
  );
  const observed = sum(countObserved(excerpt)[0]);
  if (observed < SPARSE * sizeOf(excerpt.shape) && evidence.sample.values.every((value) => Number.isInteger(2 * value)))
    return { kind: "ratings", reason: "few cells are observed, and they hold grades", roles };
  const isKeyed = evidence.hints[1]?.name !== undefined && evidence.hints[1].name !== "column" && !declared[1];
  if (shape.length === 2 && ((evidence.hasNamedColumns && !isKeyed) || (isTall(evidence) && hasMixedColumns(evidence))))
    return { kind: "records", reason: "its columns are quantities, and its rows are in no order", roles };
  return { kind: "array", reason: "no axis is in any order", roles };
}

function arrange(evidence: Evidence, given?: KindName): Arrangement {
  const plane = planeOf(evidence, given);
  if (plane.length >= 2) return asPictures(evidence, plane, given);
  const axis = seriesAxis(evidence, given);
  if (given && (PICTURE_KINDS.includes(given) || (given === "series" && axis === undefined))) {
    const need = given === "series" ? "an axis of time" : "a whole array with two axes of space";
    throw new SchemaError("kind", `is "${given}", which needs ${need}, and the data has none; give another kind`);
  }
  return axis === undefined ? asUnordered(evidence) : asSeries(evidence, axis);
}

export function inferAxes(evidence: Evidence, given?: KindName): Omit<Schema, "fields"> {
  const { kind, reason, roles, cycleAxis } = arrange(evidence, given);
  const { hints, patched, declared, long, excerpt } = evidence;
  const axes = hints.map(({ name, periods, kind: hinted }, axis): SchemaAxis => {
    const role = roles[axis] ?? "entity";
    // A series on its own can only be filled along itself.
    const isKnownTime = role === "time" && (hinted === "time" || long.length === 1 || !!patched[axis].role);
    const { reason: _, name: __, ...own } = patched[axis];
    return {
      name: name ?? `axis ${axis}`,
      role,
      ...(role === "time" && periods?.length && { periods }),
      ...(role === "time" && { continuous: isKnownTime && !excerpt.indices }),
      ...(role === "space" && { continuous: true }),
      ...(hinted && hinted !== "time" && role !== "space" && { ordered: false }),
      ...(axis === cycleAxis && { outer: true }),
      ...own,
      reason: own.role
        ? "the schema says so"
        : declared[axis] === role
          ? "the file says so"
          : "inferred from the values",
    };
  });
  return { kind: given ?? kind, reason: given ? "the schema says so" : reason, axes };
}

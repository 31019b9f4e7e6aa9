// What a saved model remembers of its data, so that new data can be matched to it and judged beside it.

import { pick } from "../arrays/grid.js";
import { range, sizeOf } from "../arrays/shape.js";
import { asFloat64, takeSlices } from "../arrays/tensor.js";
import type { NdArray, Shape, Tensor } from "../arrays/types.js";
import type { Judgement } from "../detect/judge.js";
import type { Screening } from "../detect/screen.js";
import type { Skill, Skills } from "../detect/skill.js";
import { code, damaged, type SavedArrays, SavedReader, vector } from "../fill/estimators/saved.js";
import type { AngleSeries } from "../schema/angles.js";
import { wind } from "../schema/angles.js";
import { timelineOf, valueFields } from "../schema/bound.js";
import { checkSchema } from "../schema/check.js";
import type { NamedAxis } from "../schema/names.js";
import type { Schema, SchemaField } from "../schema/types.js";
import { measuresOfFormat2 } from "./format-2.js";

export interface SavedAxis extends NamedAxis {
  readonly kind?: "time" | "category" | "variable";
  readonly periods?: readonly number[];
  readonly labels?: readonly string[];
}

export interface SavedState {
  readonly axes: readonly SavedAxis[];
  readonly schema?: Schema;
  /** The schema's fields of values, or what an older format knows of them. */
  readonly fields?: readonly Partial<SchemaField>[];
  readonly sentinels: readonly number[];
  readonly angles: readonly AngleSeries[];
  readonly skills?: Skills;
  /** The end of the record along its time axis, with holes where nothing sound was read, and its times. */
  readonly history?: { readonly axis: number; readonly values: Tensor; readonly times: Float64Array };
}

const MOST_LABELS = 100_000;
/** Enough steps to show the usual misfits and the cycles, if that is not too many cells. */
const HISTORY = { steps: 1000, cycles: 6, cells: 250_000 };

function historyOf({ trusted, schema, angles }: Screening, { flagged }: Judgement): SavedArrays {
  const [{ shape, values }, timeline] = [trusted, timelineOf(schema)];
  const { instant, periods = [] } = schema.axes[timeline?.axis ?? -1] ?? {};
  if (!timeline || !instant || trusted.indices || schema.kind !== "series") return {};
  const { axis } = timeline;
  const wanted = Math.max(HISTORY.steps, HISTORY.cycles * (periods[0] ?? 0));
  const steps = Math.min(shape[axis], wanted, Math.floor((HISTORY.cells * shape[axis]) / values.length));
  if (steps < 2) return {};
  const data = new Float64Array(values);
  for (const cell of flagged) data[cell] = Number.NaN;
  wind({ shape, values: data }, angles);
  const first = shape[axis] - steps;
  return {
    judge_history: takeSlices({ data, shape }, axis, first, shape[axis]),
    judge_history_axis: code(axis),
    judge_history_times: vector(Float64Array.from(range(steps), (step) => instant(first + step))),
  };
}

const asBytes = (value: unknown): NdArray => {
  const data = new TextEncoder().encode(JSON.stringify(value));
  return { data, shape: [data.length] };
};

/** `screening` and `verdict` are those of the whole array, or of a sample of its cells. */
export function saveState(screening: Screening, verdict: Judgement): SavedArrays {
  const { schema, angles } = screening;
  const axes = schema.axes.map(({ name, role, periods, continuous, ordered, label }, axis): SavedAxis => {
    const kind =
      continuous && role === "time"
        ? "time"
        : ordered !== false
          ? undefined
          : role === "field"
            ? "variable"
            : "category";
    const isNamed = label && kind !== "time" && schema.kind !== "ratings" && schema.shape[axis] <= MOST_LABELS;
    return {
      name,
      kind,
      periods,
      labels: isNamed ? range(schema.shape[axis]).map((index) => label(index)) : undefined,
    };
  });
  const { skills } = verdict;
  const turns = angles.flatMap(({ axis, line, lowest, centre = 0 }) => [axis, line, lowest, centre]);
  return {
    schema: asBytes(schema.json),
    labels: asBytes(axes),
    judge_codes: vector(Float64Array.from(schema.guessedSentinels)),
    ...(angles.length > 0 && { bearings: { data: Float64Array.from(turns), shape: [angles.length, 4] } }),
    ...(skills && {
      judge_credentials: { data: Float64Array.from(skills.each.flat()), shape: [skills.each.length, 4] },
      judge_axis: code(skills.axis ?? -1),
    }),
    ...historyOf(screening, verdict),
  };
}

function readSchema({ data }: NdArray, shape: Shape): Schema {
  try {
    const schema = checkSchema(JSON.parse(new TextDecoder().decode(new Uint8Array(data)))) as Schema;
    if (schema.kind && schema.axes.length === shape.length && valueFields(schema).length > 0) return schema;
  } catch {
    // Whatever is wrong with it, the remedy is the same.
  }
  throw damaged("schema");
}

function readAngles(saved: SavedReader, shape: Shape): AngleSeries[] {
  const { data } = saved.read("bearings", undefined, 4);
  return range(data.length / 4).map((n) => {
    const [axis, line, lowest, centre] = data.subarray(4 * n, 4 * n + 4);
    if (!(Number.isInteger(line) && line >= 0 && line < sizeOf(shape) / shape[axis])) throw damaged("bearings");
    return { axis, line, lowest, centre };
  });
}

function readAxes(data: ArrayLike<number> | undefined, shape: Shape): SavedAxis[] {
  try {
    const axes: SavedAxis[] = JSON.parse(new TextDecoder().decode(new Uint8Array(data ?? [])));
    const fits = ({ labels, periods = [] }: SavedAxis, axis: number): boolean =>
      periods.every(Number.isInteger) &&
      (!labels || (labels.length === shape[axis] && labels.every((label) => typeof label === "string")));
    if (axes.length === shape.length && axes.every(fits)) return axes;
  } catch {
    // Whatever is wrong with them, the remedy is the same.
  }
  throw damaged("labels");
}

function readHistory(saved: SavedReader, shape: Shape): SavedState["history"] {
  const [axis, times] = [saved.number("judge_history_axis"), saved.read("judge_history_times", undefined).data];
  const data = saved.arrays.judge_history?.data;
  if (!(axis in shape) || data?.length !== sizeOf(shape.with(axis, times.length))) throw damaged("judge_history");
  return { axis, times, values: { data: asFloat64(data), shape: shape.with(axis, times.length) } };
}

function readSkills(saved: SavedReader, shape: Shape): Skills {
  const axis = saved.number("judge_axis");
  const { data } = saved.read("judge_credentials", 1 + (shape[axis] ?? 0), 4);
  const each = range(data.length / 4).map(
    (row) =>
      [
        ...pick(
          data,
          range(4).map((n) => 4 * row + n),
        ),
      ] as unknown as Skill,
  );
  return { axis: axis in shape ? axis : undefined, each };
}

/** A model of format 1 remembers nothing. */
export function loadState(arrays: SavedArrays, shape: Shape): SavedState {
  const saved = new SavedReader(arrays);
  const has = (part: RegExp): boolean => Object.keys(arrays).some((name) => part.test(name));
  const remembers = has(/^(labels|judge_)/);
  const schema = arrays.schema && readSchema(arrays.schema, shape);
  return {
    axes: remembers ? readAxes(arrays.labels?.data, shape) : shape.map(() => ({})),
    schema,
    fields: schema ? valueFields(schema) : measuresOfFormat2(new SavedReader(arrays)),
    angles: arrays.bearings ? readAngles(saved, shape) : [],
    sentinels: remembers ? [...saved.read("judge_codes", undefined).data] : [],
    skills: has(/^judge_(credentials|axis)/) ? readSkills(saved, shape) : undefined,
    history: has(/^judge_history/) ? readHistory(saved, shape) : undefined,
  };
}

// What a saved model tells a monitor: its series, their clock, and the end of their record.

import { lineStarts } from "../arrays/lines.js";
import { median } from "../arrays/statistics.js";
import { minus } from "../arrays/windows.js";
import { InputError } from "../errors.js";
import { columnOf, tableAlong } from "../fill/holdout/table.js";
import { detailsOf, type FittedModel } from "../result/fitted-model.js";
import { loadState } from "../result/saved-state.js";
import { fieldAxisOf, fieldFinder } from "../schema/bound.js";
import { type Limits, limitsOf, sentinelsOf } from "../schema/constraints.js";
import { seriesAt } from "../schema/names.js";
import type { SchemaField } from "../schema/types.js";

export interface Series {
  readonly name: string;
  readonly field: SchemaField;
  readonly limits: Limits;
  readonly sentinels: readonly number[];
  /** To which its fills are rounded, if its readings were. */
  readonly decimals?: number;
  /** Angles and running totals are not: their cells pass as they came. */
  readonly isModelled: boolean;
}

export interface Setting {
  readonly series: readonly Series[];
  readonly periods: readonly number[];
  /** From one row to the next, in milliseconds. */
  readonly step: number;
  /** The last rows of the model's record, and the time of the very last. */
  readonly history: Float64Array;
  readonly end: number;
}

/** The work for a row grows with the square of this. */
const MOST_SERIES = 250;
const DECIMALS = [0, 1, 2, 3, 4, 5, 6, 7, 8];

/** A margin is left for readings that were held in 32 bits. */
const decimalsOf = (values: Float64Array): number | undefined =>
  DECIMALS.find((count) =>
    values.every((value) => !(Math.abs(+value.toFixed(count) - value) > 1e-7 * Math.abs(value))),
  );

export function settingOf(model: FittedModel): Setting {
  const details = detailsOf(model);
  const {
    axes,
    history,
    schema,
    fields = [],
    sentinels,
  } = loadState({ ...details.saved, ...details.extras }, model.shape);
  if (!history)
    throw new InputError(
      "this model holds no dated series to go on from; fit one with clean on a table that has a column of dates and times",
    );
  const { axis, times, values } = history;
  const table = tableAlong(values.shape, axis);
  if (table.series > MOST_SERIES)
    throw new InputError(
      `the model has ${table.series} series, and a monitor takes ${MOST_SERIES}; fit them in groups`,
    );
  const fieldAxis = schema ? fieldAxisOf(schema.axes, model.shape) : axes.findLastIndex((_, n) => n !== axis);
  const named = axes.map(({ labels }) => ({ label: (index: number) => labels?.[index] ?? String(index) }));
  const [nameOf, fieldOf] = [seriesAt(values, named, axis), fieldFinder({ fieldAxis }, values)];
  const rows = table.read(values.data);
  const series = Array.from(lineStarts(values.shape, axis), (first, column): Series => {
    const field: SchemaField = { name: nameOf(first), role: "value", ...fields[fieldOf(first)] };
    const readings = columnOf(rows, table.series, column);
    return {
      name: nameOf(first),
      field,
      limits: limitsOf({ fields: [field] })[0],
      sentinels: [...sentinelsOf(field), ...sentinels],
      decimals: readings.some(Number.isFinite) ? decimalsOf(readings) : undefined,
      isModelled: field.quantity !== "angle" && field.quantity !== "running total",
    };
  });
  const step = median(minus(times.subarray(1), times));
  return { series, periods: axes[axis].periods ?? [], step, history: rows, end: times[times.length - 1] };
}

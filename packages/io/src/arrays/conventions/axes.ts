import type { NumericArray } from "@lowrank/core";
import type { SpelledAxis } from "../../anomalies.js";
import { wholeBox } from "../boxes.js";
import { decode } from "../coding.js";
import { readDates } from "./calendar.js";
import { Packing } from "./packing.js";
import { type AttributedVariable, lastPart, listedBy, type Reader, textOf } from "./variable.js";

/** Longer vectors are data, not the labels of an axis. */
const LONGEST_LABELS = 2 ** 24;
const TIME_NAME = /^((valid|ocean)_?)?(date)?times?(_counter)?$|^dates?$/i;

const holdsTimes = (variable: AttributedVariable): boolean =>
  /\ssince\s/i.test(textOf(variable, "units")) ||
  textOf(variable, "axis") === "T" ||
  textOf(variable, "standard_name") === "time";

/** The vectors that say what the positions along an axis are. */
function vectorsAlong<V extends AttributedVariable>(all: readonly V[], field: V, axis: number) {
  const [dimension, length] = [field.dimensions[axis], field.shape[axis]];
  const listed = listedBy(field, "coordinates");
  const along = all.filter(
    ({ name, shape, dimensions, unusable }) =>
      dimension !== undefined &&
      (name === dimension || dimensions[0] === dimension) &&
      shape.join() === `${length}` &&
      length <= LONGEST_LABELS &&
      (!unusable || unusable === "text"),
  );
  const own = along.find(({ name }) => name === dimension);
  const others = along.filter((other) => other !== own && other !== field);
  const isTime = (other: V): boolean => !other.unusable && holdsTimes(other);
  const isName = (other: V): boolean =>
    textOf(other, "cf_role") !== "" ||
    (other.unusable === "text" && (listed.includes(other.name) || /(name|id)s?$/i.test(other.name)));
  const names = own?.unusable ? own : others.find(isName);
  // A time for each station, such as that of its first reading, makes no time axis.
  const stamps =
    own || names ? undefined : others.find((other) => isTime(other) && TIME_NAME.test(lastPart(other.name)));
  return { numbers: own?.unusable ? undefined : own, times: own && isTime(own) ? own : stamps, names };
}

export function isTimeAxis<V extends AttributedVariable>(all: readonly V[], field: V, axis: number): boolean {
  return TIME_NAME.test(lastPart(field.dimensions[axis] ?? "")) || vectorsAlong(all, field, axis).times !== undefined;
}

function speller(values: NumericArray): (index: number) => string {
  const digits = values instanceof Float32Array ? 7 : 15;
  return (index) => String(Number(values[index].toPrecision(digits)));
}

const isSorted = (values: NumericArray): boolean =>
  [1, -1].some((sign) => values.every((value, at) => at === 0 || sign * (value - values[at - 1]) >= 0));

/** The name, labels and cycles of an axis. */
export async function describeAxis<V extends AttributedVariable>(
  all: readonly V[],
  field: V,
  axis: number,
  reader: Reader<V>,
): Promise<SpelledAxis> {
  const dimension = field.dimensions[axis];
  if (!dimension) return {};
  const { numbers, times, names } = vectorsAlong(all, field, axis);
  const stored = async (vector: V) => reader.elements(vector, wholeBox(vector.shape));
  const values = async (vector: V) => decode(new Packing(vector).unpack(await stored(vector), true)).data;

  const name = lastPart(dimension);
  const coordinate = numbers && speller(decode(await stored(numbers)).data);
  const moments = times && (await values(times));
  const kind = (moments ? isSorted(moments) : TIME_NAME.test(name)) ? "time" : undefined;
  const dates = moments && readDates(moments, textOf(times, "units"), textOf(times, "calendar"));
  if (dates) {
    const periods = kind && dates.periods.length > 0 ? dates.periods : undefined;
    return {
      name,
      kind,
      periods,
      label: dates.label,
      instant: kind && dates.instant,
      coordinate: coordinate ?? String,
    };
  }
  const texts = names && (names.unusable ? await reader.texts(names) : Array.from(await values(names), String));
  // Events are told apart by their labels.
  if (texts && new Set(texts).size === field.shape[axis] && !texts.includes(""))
    return { name, kind, label: (index) => texts[index], coordinate: coordinate ?? String };
  return { name, kind, label: coordinate };
}

// A person's rulings, which stand above the judge's.
import { Collector } from "../arrays/collector.js";
import type { GridValues } from "../arrays/grid.js";
import { range, stridesOf } from "../arrays/shape.js";
import type { AxisHint } from "../arrays/types.js";
import { InputError } from "../errors.js";
import type { Ruling } from "../run/options.js";
import { seriesAt, sliceName } from "../schema/names.js";
import { lineStarts } from "../schema/timeline.js";
import type { Finding } from "./findings.js";

function grouped(items: Iterable<number>, nameOf: (item: number) => string): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  for (const item of items) {
    const name = nameOf(item).trim();
    groups.get(name)?.push(item) ?? groups.set(name, [item]);
  }
  return groups;
}

/** The cells that each ruling names, the last ruling first, so that it overrules the earlier ones. */
export function reviewed(
  { shape, indices, values }: GridValues,
  hints: readonly AxisHint[],
  axis: number,
  rulings: readonly Ruling[],
): Finding[] {
  if (rulings.length === 0) return [];
  // A list has its cells under each name, and an array the first cell of the line.
  const series = grouped(indices ? values.keys() : lineStarts(shape, axis), seriesAt({ shape, indices }, hints, axis));
  const steps = grouped(range(shape[axis]), (step) => sliceName(hints, axis, step));
  const stride = stridesOf(shape)[axis];
  const findings = rulings.map((ruling, n): Finding => {
    const refuse = (cause: string): never => {
      throw new InputError(`${ruling.source ?? `events[${n}]`}: ${cause}`);
    };
    const lookUp = (names: Map<string, number[]>, name: string | number, what: string): number[] =>
      names.get(String(name).trim()) ??
      refuse(`the data has no ${what} "${name}"; spell it as in events.csv, such as "${names.keys().next().value}"`);
    const { action } = ruling;
    const own = lookUp(series, ruling.series, "series");
    const [start, end] = [
      Math.min(...lookUp(steps, ruling.start, "time or row")),
      Math.max(...lookUp(steps, ruling.end, "time or row")),
    ];
    if (end < start) refuse(`it ends at "${ruling.end}", before it starts`);
    if (action !== "kept" && action !== "replaced") refuse(`the action is "${action}"; use kept or replaced`);
    if (!indices && own.length > 1)
      refuse(`${own.length} series are named "${ruling.series}"; give them different names`);
    const cells = new Collector();
    for (const cell of own) {
      if (!indices) for (let step = start; step <= end; step++) cells.push(cell + step * stride);
      else if (indices[axis][cell] >= start && indices[axis][cell] <= end) cells.push(cell);
    }
    return { cells: cells.values, kind: cells.values.length > 1 ? "other" : "spike", action, score: 0 };
  });
  return findings.reverse();
}

// A person's review, as the boxes of cells that it overrides.

import type { GridValues } from "../arrays/grid.js";
import { seriesOf } from "../arrays/lines.js";
import { joined } from "../arrays/permute.js";
import { range } from "../arrays/shape.js";
import { firstAtLeast, reordered, sortCells } from "../arrays/sorting.js";
import { locator } from "../blocks/boxes.js";
import { intersection } from "../blocks/tiles.js";
import type { Box } from "../blocks/types.js";
import { InputError } from "../errors.js";
import type { Ruling } from "../run/options.js";
import type { BoundSchema } from "../schema/bound.js";
import { axesWith, rowAxisOf } from "../schema/bound.js";
import { matchNames, sliceName } from "../schema/names.js";
import type { Candidate, EventAction } from "./candidates.js";
import { EVENT_ACTIONS } from "./candidates.js";
export interface Override extends Box {
  readonly action: EventAction;
}

type Span = readonly [start: number, length: number];

/** Returns what gives the runs of an axis' slices that a name stands for: a label, a pattern, or a range such as `4..9`. */
function spanFinder({ axes, shape }: BoundSchema, axis: number): { names: string[]; spans: (name: string) => Span[] } {
  const names = range(shape[axis]).map((index) => sliceName(axes, axis, index).trim());
  const places = new Map<string, number[]>();
  for (const [index, name] of names.entries()) places.get(name)?.push(index) ?? places.set(name, [index]);
  const spans = (name: string): Span[] => {
    if (name === "*" && !places.has(name)) return [[0, names.length]];
    const found = places.get(name) ?? (name.includes("*") ? matchNames(name, names) : []);
    const [first, last] = name.split("..").map((end) => places.get(end)?.[0] ?? Number.NaN);
    return found.length === 0 && first <= last ? [[first, last - first + 1]] : found.map((index) => [index, 1]);
  };
  return { names, spans };
}

/** Each way to read the parts of a series' name as one span of each axis. A label may itself hold a slash. */
function readingsOf(parts: readonly string[], [finder, ...others]: ReturnType<typeof spanFinder>[]): Span[][] {
  if (others.length === 0) return finder.spans(parts.join("/").trim()).map((span) => [span]);
  if (parts.join() === "*") return readingsOf(["*", "*"], [finder, ...others]);
  return range(parts.length - 1).flatMap((cut) =>
    finder
      .spans(
        parts
          .slice(0, cut + 1)
          .join("/")
          .trim(),
      )
      .flatMap((span) => readingsOf(parts.slice(cut + 1), others).map((rest) => [span, ...rest])),
  );
}

/** The last ruling comes first, so that it overrules the earlier ones. */
export function overridesOf(schema: BoundSchema, rulings: readonly Ruling[] = []): Override[] {
  if (rulings.length === 0) return [];
  const axis = rowAxisOf(schema);
  const finders = schema.shape.map((_, some) => spanFinder(schema, some));
  const [steps, others] = [finders[axis], finders.toSpliced(axis, 1)];
  return rulings.toReversed().flatMap((ruling, n) => {
    const refuse = (cause: string): never => {
      throw new InputError(`${ruling.source ?? `events[${rulings.length - 1 - n}]`}: ${cause}`);
    };
    const lacks = (what: string, name: string | number, example: string): never =>
      refuse(`the data has no ${what} "${name}"; spell it as in events.csv, such as "${example}"`);
    const stepsAt = (name: string | number): Span[] => {
      const found = steps.spans(String(name).trim());
      return found.length > 0 ? found : lacks("time or row", name, steps.names[0]);
    };
    const { action } = ruling;
    const series = readingsOf(String(ruling.series).split("/"), others);
    if (series.length === 0) lacks("series", ruling.series, others.map(({ names }) => names[0]).join("/"));
    const [[start], [last, length]] = [stepsAt(ruling.start)[0], stepsAt(ruling.end).at(-1) as Span];
    if (last + length <= start) refuse(`it ends at "${ruling.end}", before it starts`);
    if (!EVENT_ACTIONS.includes(action)) refuse(`the action is "${action}"; use kept, replaced or removed`);
    if (series.length > 1 && !String(ruling.series).includes("*"))
      refuse(`${series.length} series are named "${ruling.series}"; give them different names`);
    return series.map((across) => {
      const spans = across.toSpliced(axis, 0, [start, last + length - start]);
      return { start: spans.map(([first]) => first), shape: spans.map(([, count]) => count), action };
    });
  });
}

/** Returns what gives the cells of a box of the grid, one line along the axis after another. */
function boxReader({ shape, indices }: GridValues, axis: number): (box: Box) => Float64Array {
  if (!indices)
    return (box) => {
      const [locate, { count, cells }] = [locator(shape, box), seriesOf(box.shape, { axis })];
      return joined(range(count).map((line) => cells(line))).map(locate);
    };
  const order = sortCells({ shape, indices }, [axis]);
  const along = reordered(indices[axis], order);
  return ({ start, shape: sides }) =>
    Float64Array.from(
      order.subarray(firstAtLeast(along, start[axis]), firstAtLeast(along, start[axis] + sides[axis])),
    ).filter((cell) => indices.every((own, some) => own[cell] >= start[some] && own[cell] < start[some] + sides[some]));
}

/** The overrides within a box of the array, whose cells the grid holds. No two share a cell. */
export function reviewed(grid: GridValues, schema: BoundSchema, overrides: readonly Override[], box: Box): Candidate[] {
  if (overrides.length === 0) return [];
  const [cellsIn, isTaken] = [boxReader(grid, rowAxisOf(schema)), new Uint8Array(grid.values.length)];
  const isPicture = axesWith(schema, "space").length > 1;
  return overrides.flatMap((override): Candidate[] => {
    const { start, shape } = intersection(override, box);
    if (shape.includes(0)) return [];
    const cells = cellsIn({ start: start.map((first, axis) => first - box.start[axis]), shape }).filter(
      (cell) => !isTaken[cell],
    );
    for (const cell of cells) isTaken[cell] = 1;
    const kind = cells.length > 1 ? "other" : "spike";
    return [{ cells, kind, action: override.action, by: "review", score: 0, isRegion: isPicture }];
  });
}

// What must be kept from the fit: codes for "no reading", and faults that last, which a model would otherwise learn.
import { type GridValues, pick } from "../arrays/grid.js";
import { range } from "../arrays/shape.js";
import { withoutNaN } from "../arrays/statistics.js";
import type { Run } from "../run/run.js";
import { findCodes, warnOfCodes } from "../schema/sentinels.js";
import { quantityAxis, seriesOf, type Timeline, timelineOf } from "../schema/timeline.js";
import type { Finding } from "./findings.js";
import { reviewed } from "./review.js";
import { findSuspects, type Suspect } from "./series/suspects.js";

export interface Screening {
  /** As it came. */
  readonly given: GridValues;
  /** With its codes as holes. */
  readonly input: GridValues;
  /** With the suspects as holes too. */
  readonly trusted: GridValues;
  readonly codes: readonly number[];
  readonly timeline?: Timeline;
  /** The weightiest first. */
  readonly findings: readonly Finding[];
  /** Set if the series were examined: the cells that the rest contradicts, and how clearly each jumps out, if at all. */
  readonly jumps?: ReadonlyMap<number, number>;
}

/** Series are examined in groups of at most so many, and those with fewer readings show no habits. */
const GROUP = 64;
const FEWEST_READINGS = 40;
/** The case against a suspect from which it is listed. */
const WORTH_LISTING = 0.7;

/**
 * The case from which a suspect is replaced. A series that moved to another level may really have done so, and that is
 * harder to rule out if little of the record lies before it or after it, or if no calendar says what time it was.
 */
function barFor({ kind, start, end }: Suspect, series: Float64Array, { isGuessed }: Timeline): number {
  if (kind === "spike" || kind === "stuck" || kind === "noise") return 1;
  const beside = Math.min(start - series.findIndex(Number.isFinite), series.findLastIndex(Number.isFinite) - end);
  return (4 * beside < end - start ? 2 : 1) * (isGuessed ? 3 : 1);
}

function withHoles(grid: GridValues, groups: readonly Float64Array[]): GridValues {
  if (groups.every((cells) => cells.length === 0)) return grid;
  const values = grid.values instanceof Float32Array ? grid.values.slice() : new Float64Array(grid.values);
  for (const cells of groups) for (const cell of cells) values[cell] = Number.NaN;
  return { ...grid, values };
}

function examineSeries(
  { shape, values }: GridValues,
  timeline: Timeline,
  run: Run,
): Pick<Screening, "findings" | "jumps"> {
  const { sensitivity = 1, signal } = run.options;
  const all = seriesOf(shape, timeline);
  const findings: Finding[] = [];
  let jumps: Map<number, number> | undefined;
  const groups = Math.ceil(all.count / GROUP);
  for (const group of range(groups)) {
    signal?.throwIfAborted();
    const [first, last] = [group, group + 1].map((n) => Math.floor((n * all.count) / groups));
    const members = range(last - first)
      .map((n) => all.cells(first + n))
      .map((cells) => ({ cells, series: pick(values, cells).map((value) => value + 0 * value) }))
      .filter(({ series }) => withoutNaN(series).length >= FEWEST_READINGS);
    if (members.length === 0) continue;
    jumps ??= new Map();
    for (const suspect of findSuspects(
      members.map(({ series }) => series),
      timeline.periods,
      sensitivity,
    )) {
      const { kind, score, guilt, standing, misfit } = suspect;
      const cells = members[suspect.series].cells.slice(suspect.start, suspect.end);
      const bar = barFor(suspect, members[suspect.series].series, timeline);
      const action = Math.min(guilt / bar, 4) * standing >= 1 ? "replaced" : "kept";
      if (kind === "spike" && standing > 0)
        for (const cell of cells) jumps.set(cell, Math.max(score, jumps.get(cell) ?? 0));
      if (guilt >= (kind === "spike" ? 1 : WORTH_LISTING)) findings.push({ cells, kind, score, action, misfit });
    }
  }
  return { findings: findings.sort((a, b) => Number(a.action === "kept") - Number(b.action === "kept")), jumps };
}

/** `examines` is false where the flags are to be a named method's or a rule's own. */
export function screen(
  given: GridValues,
  run: Run,
  examines: boolean,
  hints = run.options.axes ?? [],
  knownCodes: readonly number[] = [],
): Screening {
  const { sensitivity = 1, notMissing = [], events = [] } = run.options;
  const timeline = timelineOf(given, hints);
  const rulings = reviewed(given, hints, timeline?.axis ?? 0, events);
  const { codes, cells } = findCodes(given, quantityAxis(given, hints, timeline), notMissing, knownCodes);
  const coded = withHoles(given, [cells]);
  warnOfCodes(codes, cells.length, run);
  const overruled = rulings.filter(({ action }) => action === "replaced").map((ruling) => ruling.cells);
  const { findings, jumps } =
    examines && sensitivity > 0 && timeline && !timeline.isField
      ? examineSeries(coded, timeline, run)
      : { findings: [], jumps: undefined };
  const suspects = findings.filter(({ action }) => action === "replaced").map((finding) => finding.cells);
  return {
    given,
    input: sensitivity > 0 ? coded : given,
    trusted: withHoles(coded, [...overruled, ...suspects]),
    codes,
    timeline,
    findings: [...rulings, ...findings],
    jumps,
  };
}

export const unscreened = (given: GridValues): Screening => ({
  given,
  input: given,
  trusted: given,
  codes: [],
  findings: [],
});

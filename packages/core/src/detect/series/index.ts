import type { GridValues } from "../../arrays/grid.js";
import { pick } from "../../arrays/grid.js";
import { seriesOf } from "../../arrays/lines.js";
import { range } from "../../arrays/shape.js";
import { withoutNaN } from "../../arrays/statistics.js";
import type { Run } from "../../run/run.js";
import type { BoundSchema, Timeline } from "../../schema/bound.js";
import { timelineOf } from "../../schema/bound.js";
import type { Candidate, Detection } from "../candidates.js";
import type { Suspect } from "./suspects.js";
import { findSuspects } from "./suspects.js";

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

export async function scanSeries(
  { shape, values, indices }: GridValues,
  schema: BoundSchema,
  run: Run,
): Promise<Detection | undefined> {
  const timeline = timelineOf(schema);
  if (!timeline || indices) return undefined;
  const { sensitivity = 1, signal } = run.options;
  const all = seriesOf(shape, timeline);
  const findings: Candidate[] = [];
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
      if (guilt >= (kind === "spike" ? 1 : WORTH_LISTING))
        findings.push({ cells, kind, score, action, by: "lowrank", misfit });
    }
  }
  return { candidates: findings.sort((a, b) => Number(a.action === "kept") - Number(b.action === "kept")), jumps };
}

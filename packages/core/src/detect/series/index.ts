// The detector for series.

import { type GridValues, pick } from "../../arrays/grid.js";
import { seriesOf } from "../../arrays/lines.js";
import { addScaled } from "../../arrays/loops.js";
import { type Segment, segmentsOf } from "../../arrays/segments.js";
import { range } from "../../arrays/shape.js";
import { quantile, sum, withoutNaN } from "../../arrays/statistics.js";
import type { NumericArray } from "../../arrays/types.js";
import { type BoundSchema, fieldFinder, timelineOf } from "../../schema/bound.js";
import type { Candidate, Detector } from "../candidates.js";
import { decide } from "./actions.js";
import type { SeriesModel } from "./models.js";
import { scan } from "./scan.js";

/** Series are scanned in groups of at most so many, and those with fewer readings do not show what is usual. */
const GROUP = 64;
export const FEWEST_READINGS = 40;
/** A scan holds some 200 bytes a cell. So a record longer than this, in cells and in steps, is scanned in segments that overlap. */
const SEGMENT = { cells: 600_000, steps: 20_000, margin: 0.1 };
/** In a spectrum, what is wider than one band is a peak, and so is the tip of one whose neighbours are raised this far. */
const ON_A_PEAK = 0.5;
/** A table is riddled with spikes if so many are replaced, in this share of its readings. Real records have a fifth of that. */
const RIDDLED = { fewest: 50, share: 0.006, short: 4 };
/** A series is a stranger if the others leave this share of it unexplained, where they leave less of so many. */
const STRANGER = { unexplained: 0.7, others: 0.3, share: 0.8, fewest: 6 };

/** The series that are bad throughout: they never move, or nothing predicts them in a table whose series predict each other. */
function strangersAmong(models: readonly SeriesModel[]): Map<number, number> {
  const shares = models.map(({ residual, profile }) => (profile.usualStep > 0 ? residual.misfit : Infinity));
  const usual = quantile(
    shares.map((share) => share || 1),
    STRANGER.share,
  );
  const isTelling = models.length >= STRANGER.fewest && usual < STRANGER.others;
  return new Map(
    shares.flatMap((share, n) => (isTelling && share > STRANGER.unexplained ? [[n, Math.min(1, share) / usual]] : [])),
  );
}

/** An infinite cell is a hole. */
function finiteAt(cells: NumericArray, positions: Float64Array): Float64Array {
  const values = pick(cells, positions);
  return addScaled(values, values, values, 0);
}

interface Scanned {
  readonly candidates: Candidate[];
  readonly readings: number;
  /** By field. */
  readonly strangers: Map<number, number>;
}

/** Scans one segment of a group of series. Each of `lines` has the cells of one that the segment sees. */
function scanSegment(
  grid: GridValues,
  schema: BoundSchema,
  lines: readonly Float64Array[],
  segment: Segment,
  sensitivity: number,
): Scanned {
  const [timeline, fieldOf] = [
    timelineOf(schema) as NonNullable<ReturnType<typeof timelineOf>>,
    fieldFinder(schema, grid),
  ];
  const members = lines
    .map((cells) => ({ cells, values: finiteAt(grid.values, cells), field: fieldOf(cells[0]) }))
    .filter(({ values }) => withoutNaN(values).length >= FEWEST_READINGS);
  if (members.length === 0) return { candidates: [], readings: 0, strangers: new Map() };
  const { matches, models } = scan(
    members.map(({ values }) => values),
    timeline.periods,
    members.map(({ field }) => schema.fields[field].quantity === "amount"),
  );
  const isSpectrum = schema.axes[timeline.axis].role === "band";
  const candidates = members.flatMap(({ cells, values, field }, n) => {
    // A setting that takes one of its own values for a while has no fault.
    const { categories = [] } = schema.fields[field];
    const own = matches.filter(({ series }) => series === n);
    return decide(own, values, models[n], sensitivity)
      .filter(({ start, end }) => segment.from + end > segment.start && segment.from + start < segment.end)
      .map(({ start, end, kind, action, score, probability, statistics }): Candidate => {
        const isPeak = isSpectrum && (end - start > 1 || statistics.raised > ON_A_PEAK);
        const mayBeReal = (isPeak || categories.includes(values[start])) && kind !== "stuck";
        return {
          cells: cells.slice(start, end),
          kind,
          action: mayBeReal ? "kept" : action,
          by: "lowrank",
          score,
          probability,
        };
      });
  });
  const answered = (segment.end - segment.start) / (segment.to - segment.from);
  return {
    candidates,
    readings: answered * sum(models.map(({ profile }) => profile.readings.length)),
    strangers: new Map([...strangersAmong(models)].map(([n, score]) => [members[n].field, score])),
  };
}

export const scanSeries: Detector = async (grid, schema, run) => {
  const timeline = timelineOf(schema);
  if (!timeline || grid.indices) return undefined;
  const all = seriesOf(grid.shape, timeline);
  const [length, groups] = [grid.values.length / all.count, Math.ceil(all.count / GROUP)];
  const longest = Math.max(SEGMENT.steps, (SEGMENT.cells * groups) / all.count);
  const segments = segmentsOf(length, longest, Math.floor(SEGMENT.margin * longest));
  const [scanned, strangers] = [[] as Scanned[], new Map<number, number>()];
  for (const group of range(groups)) {
    const [first, last] = [group, group + 1].map((n) => Math.floor((n * all.count) / groups));
    const parts = segments.map((segment) => {
      run.options.signal?.throwIfAborted();
      const lines = range(last - first).map((n) => all.cells(first + n, segment.from, segment.to));
      return scanSegment(grid, schema, lines, segment, run.options.sensitivity ?? 1);
    });
    scanned.push(...parts);
    for (const [field, score] of parts[0].strangers)
      if (parts.every((part) => part.strangers.has(field))) strangers.set(field, score);
  }
  const [candidates, readings] = [
    scanned.flatMap((part) => part.candidates),
    sum(scanned.map((part) => part.readings)),
  ];
  candidates.sort((a, b) => +(a.action === "kept") - +(b.action === "kept"));
  if (readings === 0) return undefined;
  const spikes = candidates.filter(({ kind, action }) => kind === "spike" && action === "replaced");
  const isRiddled = spikes.length > Math.max(RIDDLED.fewest, RIDDLED.share * readings);
  // Spikes that lie close together pass for noise, or for a short stretch.
  const isLeftToFit = ({ kind, action, cells }: Candidate): boolean =>
    isRiddled && (kind === "spike" ? action === "kept" : kind === "noise" || cells.length <= RIDDLED.short);
  return {
    candidates: candidates.filter((candidate) => !isLeftToFit(candidate)),
    strangers: all.count === schema.fields.length ? strangers : undefined,
    isRiddled,
  };
};

// The detector for series.

import { pick } from "../../arrays/grid.js";
import { seriesOf } from "../../arrays/lines.js";
import { addScaled } from "../../arrays/loops.js";
import { range } from "../../arrays/shape.js";
import { quantile, withoutNaN } from "../../arrays/statistics.js";
import type { NumericArray } from "../../arrays/types.js";
import { fieldFinder, timelineOf } from "../../schema/bound.js";
import type { Candidate, Detector } from "../candidates.js";
import { decide } from "./actions.js";
import type { SeriesModel } from "./models.js";
import { scan } from "./scan.js";

/** Series are scanned in groups of at most so many, and those with fewer readings do not show what is usual. */
const GROUP = 64;
export const FEWEST_READINGS = 40;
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

export const scanSeries: Detector = async (grid, schema, run) => {
  const timeline = timelineOf(schema);
  if (!timeline || grid.indices) return undefined;
  const [all, fieldOf] = [seriesOf(grid.shape, timeline), fieldFinder(schema, grid)];
  const [candidates, strangers] = [[] as Candidate[], new Map<number, number>()];
  const groups = Math.ceil(all.count / GROUP);
  let readings = 0;
  for (const group of range(groups)) {
    run.options.signal?.throwIfAborted();
    const [first, last] = [group, group + 1].map((n) => Math.floor((n * all.count) / groups));
    const members = range(last - first)
      .map((n) => all.cells(first + n))
      .map((cells) => ({
        cells,
        values: finiteAt(grid.values, cells),
        field: fieldOf(cells[0]),
      }))
      .filter(({ values }) => withoutNaN(values).length >= FEWEST_READINGS);
    if (members.length === 0) continue;
    const areAmounts = members.map(({ field }) => schema.fields[field].quantity === "amount");
    const { matches, models } = scan(
      members.map(({ values }) => values),
      timeline.periods,
      areAmounts,
    );
    for (const [n, { cells, values, field }] of members.entries()) {
      readings += models[n].profile.readings.length;
      // A setting that takes one of its own values for a while has no fault.
      const { categories = [] } = schema.fields[field];
      const isSpectrum = schema.axes[timeline.axis].role === "band";
      for (const { start, end, kind, action, score, probability, statistics } of decide(
        matches.filter(({ series }) => series === n),
        values,
        models[n],
        run.options.sensitivity ?? 1,
      ))
        candidates.push({
          cells: cells.slice(start, end),
          kind,
          action:
            (categories.includes(values[start]) ||
              (isSpectrum && (end - start > 1 || statistics.raised > ON_A_PEAK))) &&
            kind !== "stuck"
              ? "kept"
              : action,
          by: "lowrank",
          score,
          probability,
        });
    }
    for (const [n, score] of strangersAmong(models)) strangers.set(members[n].field, score);
  }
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

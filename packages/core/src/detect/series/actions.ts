// From probabilities to what is replaced and what is listed.

import { clamp } from "../../arrays/statistics.js";
import { overlap } from "./innovations.js";
import type { SeriesModel } from "./models.js";
import { type Profile, tailOf } from "./profile.js";
import type { Weighed } from "./scan.js";

/** The probabilities from which a match is replaced, and listed. */
const BAR = { replaced: 0.5, kept: 0.16 };
/** So many steps raise the odds needed by one. A burst has few, since passing clouds look like noise. */
const STEPS = { spike: 1, noise: 16, stretch: 48, swap: 48 };
/** The highest odds needed. A stretch that is off by five spreads costs too much to leave. */
const STAKES = { most: 4, gross: Math.log(5) };
/** A level that has only paused moves on by under two usual steps. Such a run needs better odds. */
const PAUSE = { wakes: Math.log(1 + 2), stakes: 1.5 };
/** A reading is a spike's twin if it lies within this share of the spike's height from it. Beyond `near` steps it must be closer. */
const TWIN = { steps: 48, near: 12, share: 0.1 };
/** Where a likely match may yet be real, and is only listed. */
const MAY_BE_REAL = {
  /** A flood, however badly the rest of the record predicts it. */
  surge: 1,
  /** One of a series' habitual jumps, if those stand out more than the stretch does by this logarithm. */
  jumpiness: 1.2,
  /** An event that a related series shows too, as when a concert fills two car parks. */
  shared: 0.55,
  /** A change for good, if it lasts to the end of the record and is under three spreads. */
  change: Math.log(3),
  /** One of the series' own states, if it takes up this share of the record. */
  share: 1 / 7,
  /** A wave, if a rise has an edge of under this share of its height. Only a drift builds up like that. */
  abrupt: 0.05,
  /** A storm, if a rise is in a series with this long a tail, of which the others leave this share unexplained. */
  storm: { tail: 0.4, unexplained: 0.75 },
  /** In a series that nothing predicts, a spike of under four ranges. */
  size: Math.log(4),
};
/** Nothing predicts a series that leaves this share unexplained. With such a tail it spans orders of magnitude. */
const WILD = { surprise: 0.9, tail: 1.5 };
/** An amount was booked late if the reading after some empty ones is this many times the usual. */
const LATE = 2;

export type Decided = Weighed & { readonly action: "replaced" | "kept" };

/** The odds that a match needs to be replaced. The more readings it holds, the more is lost if they were sound. */
function stakesOf({ family, kind, start, end, statistics }: Weighed): number {
  if (family === "stuck") return statistics.wakes < PAUSE.wakes ? PAUSE.stakes : 1;
  if (family === "stretch" && statistics.change > STAKES.gross) return 1;
  // Among many series, one is soon like another by chance. Only a swap, which shows in both, confirms that.
  if (family === "stretch" && kind === "other") return STAKES.most;
  return clamp((end - start) / STEPS[family], 1, STAKES.most);
}

/** Twice the sensitivity makes a fault ten times as likely. */
function actionFor(match: Weighed, sensitivity: number): Decided["action"] | undefined {
  const reaches = (bar: number, stakes: number): boolean =>
    match.probability * (1 - bar) * sensitivity ** Math.log2(10) >= stakes * bar * (1 - match.probability);
  return reaches(BAR.replaced, stakesOf(match)) ? "replaced" : reaches(BAR.kept, 1) ? "kept" : undefined;
}

/** Whether a match is either half of an amount that was booked late: empty readings, and then their sum. */
function isBookedLate({ start, end }: Weighed, values: Float64Array, { middle }: Profile): boolean {
  const before = values.subarray(0, start).findLast(Number.isFinite);
  const isLump = (step: number): boolean => values[step] > LATE * middle && middle > 0;
  return (before === 0 && isLump(start) && end - start === 1) || (values[end - 1] === 0 && isLump(end));
}

/** Whether a reading nearby that stays is just like a spike. A fault goes whole or stays whole, and no fill is drawn from it. */
function hasTwin({ start, end }: Weighed, values: Float64Array, isGone: Uint8Array): boolean {
  const around = values.subarray(Math.max(0, start - TWIN.steps), end + TWIN.steps);
  const sides = [values.subarray(0, start).findLast(Number.isFinite), values.subarray(end).find(Number.isFinite)];
  const height = Math.min(...sides.map((side) => Math.abs(values[start] - (side ?? Infinity))));
  const first = Math.max(0, start - TWIN.steps);
  const isTwin = (value: number, n: number): boolean =>
    !isGone[first + n] &&
    Math.abs(value - values[start]) < TWIN.share * height * Math.min(1, TWIN.near / Math.abs(first + n - start));
  const isLeap = (value: number, n: number): boolean =>
    2 * Math.max(Math.abs(value - around[n - 1]) || 0, Math.abs(value - around[n + 1]) || 0) > height;
  return around.some((value, n) => isTwin(value, n) && isLeap(value, n));
}

/** Whether the record opens with a run, or with one as long at the same value. The series may not have begun, or be off again. */
function opensAtRest({ start, end }: Weighed, values: Float64Array): boolean {
  return !values.subarray(0, Math.min(start, end - start)).some((value) => Math.abs(value - values[end - 1]) > 0);
}

/** A fault stays whole: a pause within a likelier stretch, or a spike at its edge, is part of that. */
const isPartOf = (match: Weighed, stretch: Weighed): boolean =>
  stretch.probability > match.probability &&
  (match.family === "spike"
    ? match.start === stretch.start || match.end === stretch.end
    : match.family === "stuck" && overlap(stretch, match) > 0);

type Examined = Pick<SeriesModel, "profile" | "residual">;

/** The fitted weights answer for the records that they saw. These cases are rare among those, and costly to get wrong. */
function mayBeReal(match: Weighed, values: Float64Array, { profile, residual }: Examined): boolean {
  const { length } = residual.levels;
  const { surge, jumpiness, contrast, shared, open, change, size, falls, abrupt, unexplained } = match.statistics;
  const [isUnpredicted, mostlyRests] = [residual.surprise > WILD.surprise, profile.middle === profile.bottom];
  if (profile.isAmount && isBookedLate(match, values, profile)) return true;
  if (match.family === "stuck") return opensAtRest(match, values);
  // Any reading of rain may be real.
  if (isUnpredicted && (mostlyRests || tailOf(profile) > WILD.tail)) return true;
  if (match.family === "noise") return mostlyRests;
  if (match.family === "spike") return isUnpredicted && size < MAY_BE_REAL.size;
  const isWave = match.kind !== "drift" && !open && abrupt < MAY_BE_REAL.abrupt;
  const isStorm = unexplained > MAY_BE_REAL.storm.unexplained && tailOf(profile) > MAY_BE_REAL.storm.tail;
  return (
    surge > MAY_BE_REAL.surge ||
    (!falls && (isWave || isStorm)) ||
    jumpiness - contrast > MAY_BE_REAL.jumpiness ||
    shared > MAY_BE_REAL.shared ||
    match.end - match.start > MAY_BE_REAL.share * length ||
    (open % 1 > 0 && change < MAY_BE_REAL.change)
  );
}

/** The matches of one series that are replaced or listed. */
export function decide(
  matches: readonly Weighed[],
  values: Float64Array,
  model: Examined,
  sensitivity: number,
): Decided[] {
  let decided = matches.flatMap((match): Decided[] => {
    const action = actionFor(match, sensitivity);
    return action ? [{ ...match, action: mayBeReal(match, values, model) ? "kept" : action }] : [];
  });
  const staying = decided.filter(({ family, action }) => family === "stretch" && action === "kept");
  decided = decided.map((match) =>
    staying.some((some) => isPartOf(match, some)) ? { ...match, action: "kept" } : match,
  );
  for (let isSettled = false; !isSettled; ) {
    const isGone = new Uint8Array(values.length);
    for (const { start, end, action } of decided) if (action === "replaced") isGone.fill(1, start, end);
    const next = decided.map(
      (match): Decided =>
        match.action === "replaced" && match.kind === "spike" && hasTwin(match, values, isGone)
          ? { ...match, action: "kept" }
          : match,
    );
    isSettled = next.every((match, n) => match === decided[n]);
    decided = next;
  }
  return decided;
}

// Stretches in which a series is shifted, rescaled, drifting, or another series altogether.

import { absolutes, clipped, entryProducts, valueAt } from "../../arrays/loops.js";
import { range } from "../../arrays/shape.js";
import { clamp, mean, median, quantile, selectInPlace } from "../../arrays/statistics.js";
import { meanAt, windowsOf } from "../../arrays/windows.js";
import { helper, loop } from "../../loops/index.js";
import type { EventKind } from "../candidates.js";
import { boxesOf } from "./boxes.js";
import { echoOf } from "./companions.js";
import { inSteps, liesBetweenWorse, overlap, SPAN_SAMPLE, type Span, sampledIn, type Trace } from "./innovations.js";
import type { Match } from "./match.js";
import { logOf, shareIn } from "./match.js";
import type { SeriesModel } from "./models.js";
import { beyondBulk, tailOf } from "./profile.js";
import { LENGTHS } from "./residual-model.js";
import { asTwin, distancesOf, expectedOfAll, isWhole } from "./swaps.js";
import type { TemplateFit } from "./templates.js";
import { CONSTANT, fitAround, fitEach, fitOver, statisticOf, type Template } from "./templates.js";

interface Fault {
  readonly kind: EventKind;
  readonly template: Template;
}

const SHIFT: Fault = { kind: "shift", template: CONSTANT };
/** A window is examined if its mean misfit is this many times the usual one. */
const UNUSUAL = 3;

/** Beyond so many standard errors the model has failed, which a storm does to it as surely as a fault. */
const CERTAIN = 50;

/** The usual mean misfit of a window of any length. `windows` has NaN for those that are too long to tell. */
const usualWindow = helper(
  (windows: Float64Array, length: number): number => {
    let last = -1;
    while (last + 1 < windows.length && !Number.isNaN(windows[last + 1])) last++;
    const at = clamp(Math.log2(length), 0, last);
    return valueAt(windows, Math.floor(at)) ** (1 - (at % 1)) * valueAt(windows, Math.ceil(at)) ** (at % 1);
  },
  () => [clamp, valueAt],
);

/** The start, end and score of each window whose mean misfit is unusual for its length, side by side. */
const scoreWindows = loop(
  (misfits: Float64Array, windows: Float64Array): Float64Array => {
    const capped = windowsOf(clipped(new Float64Array(misfits.length), misfits, 25));
    const found = new Float64Array(3 * misfits.length);
    let count = 0;
    for (const length of LENGTHS) {
      if (length < 4 || length > Math.max(4, misfits.length / 3)) continue;
      const [usual, half] = [usualWindow(windows, length), length >> 1];
      for (let n = half; n < misfits.length; n += half) {
        const score = Math.abs(meanAt(capped, n, length)) / usual;
        if (score > UNUSUAL) found.set([n - half, Math.min(misfits.length, n + half), score], 3 * count++);
      }
    }
    return found.slice(0, 3 * count);
  },
  () => [LENGTHS, UNUSUAL, clipped, meanAt, usualWindow, windowsOf],
);

/** Those windows, the worst first. */
function* unusualWindows({ trace, residual }: SeriesModel): Generator<Span> {
  const found = scoreWindows(trace.misfits, residual.windows);
  for (const n of range(found.length / 3).sort((a, b) => found[3 * b + 2] - found[3 * a + 2]))
    yield { start: found[3 * n] | 0, end: found[3 * n + 1] | 0 };
}

/** Returns what gives the other series that the readings in a window look most like. */
function twinFinder(model: SeriesModel, others: readonly SeriesModel[]): (window: Span) => SeriesModel {
  const expectations = expectedOfAll(others);
  return ({ start, end }) => {
    const distances =
      others.length > 0 ? distancesOf(model.trace, model.values, expectations, start, end) : new Float64Array(0);
    return others[distances.indexOf(Math.min(...distances))] ?? model;
  };
}

/** The templates of the faults that a window may hold, but for another series' readings. */
function faultsOf(model: SeriesModel): Fault[] {
  const like = (own: Partial<Template>): Template => Object.freeze({ ...CONSTANT, ...own });
  return [
    SHIFT,
    { kind: "scale", template: like({ plus: model.expected }) },
    { kind: "scale", template: like({ plus: model.values, isReading: true }) },
    { kind: "drift", template: like({ isGradual: true }) },
  ];
}

const sampled = new Float64Array(SPAN_SAMPLE);
const sizes = new Float64Array(SPAN_SAMPLE);

const sizesOf = helper(
  (misfits: Float64Array): Float64Array => absolutes(sizes.subarray(0, misfits.length), misfits),
  () => [absolutes, sizes],
);

/** The size that a share of the others are below, rounded down to one that occurs. */
const sizeAt = helper(
  (misfits: Float64Array, share: number): number =>
    selectInPlace(sizesOf(misfits), Math.floor(share * (misfits.length - 1))),
  () => [selectInPlace, sizesOf],
);

/** A fit's mean misfit, in units of what is usual for its length. One gross cell must not carry a stretch of sound ones. */
const contrastOf = loop(
  (all: Float64Array, windows: Float64Array, start: number, end: number): number => {
    const misfits = sampledIn(all, { start, end }, sampled);
    return Math.abs(mean(clipped(misfits, misfits, sizeAt(misfits, 0.7)))) / usualWindow(windows, end - start);
  },
  () => [clipped, mean, sampled, sampledIn, sizeAt, usualWindow],
);

/** The misfit at a quantile must reach this share of the mean one. A long stretch may hold nights, so a higher one counts. */
const BODY = { share: 0.3, length: 24, short: 0.25, long: 0.7 };

/** Whether a stretch is a few spikes with sound readings between them. */
const isCarriedByFew = loop(
  (all: Float64Array, start: number, end: number): boolean => {
    const misfits = sampledIn(all, { start, end }, sampled);
    return sizeAt(misfits, misfits.length > BODY.length ? BODY.long : BODY.short) < BODY.share * mean(sizesOf(misfits));
  },
  () => [BODY, mean, sampled, sampledIn, sizeAt, sizesOf],
);

/** A span's median reading, the sign of its mean misfit, and their mean size. */
const summaryOf = loop(
  (
    readings: Float64Array,
    misfits: Float64Array,
    levels: Float64Array,
    start: number,
    end: number,
  ): [level: number, sign: number, size: number] => {
    const span = { start, end };
    const level = median(sampledIn(readings, span, sampled));
    const own = sampledIn(misfits, span, sampled);
    return [level, Math.sign(mean(own)), mean(entryProducts(own, absolutes(own, own), sampledIn(levels, span, sizes)))];
  },
  () => [absolutes, entryProducts, mean, median, sampled, sampledIn, sizes],
);

/** More jumps than a few faults make. */
const JUMPS = { count: 12, share: 0.002 };

/** A series that often jumps to a new level, as a river does below a weir, proves less by doing so twice more. */
const jumpinessOf = loop(
  ({ misfits: m, gain }: Trace): number => {
    const jumps = new Float64Array(m.length);
    for (let n = 2; n + 1 < m.length; n++)
      jumps[n] =
        gain[n] * Math.min(Math.abs(m[n] - m[n - 1]), Math.abs(m[n + 1] - m[n - 1]), Math.abs(m[n] - m[n - 2])) || 0;
    return quantile(jumps, 1 - Math.max(JUMPS.share, JUMPS.count / m.length));
  },
  () => [JUMPS, quantile],
);

/** The statistics that every kind of stretch has. The span is one of the trace's entries. */
export function spanStatistics(model: SeriesModel, span: Span): Record<string, number> {
  const { trace, own, residual, profile, companions } = model;
  const [{ readings, largeStep }, { start, end }] = [profile, span];
  const [level, sign, size] = summaryOf(readings, trace.misfits, trace.levels, start, end);
  // A jump that the cycle makes, as from closing time to the next morning, is no edge.
  const jump = (inside: number, outside: number): number =>
    Math.max(
      0,
      Math.min(sign * (readings[inside] - readings[outside]), sign * (own.misfits[inside] - own.misfits[outside])),
    ) || 0;
  const edges = [jump(start, start - 1), jump(end - 1, end)];
  const change = size / residual.spread;
  const outside = [start - 1, end].map((n) => Math.abs(trace.misfits[n] * trace.levels[n]) || 0);
  const edge = Math.min(2, logOf(1 + Math.max(...edges) / largeStep));
  // At the end of the record, only its start can tell.
  const onset = shareIn(edges[0] / (change * residual.spread));
  const abrupt = shareIn(Math.min(...edges) / (change * residual.spread));
  return {
    change: Math.min(2, logOf(change)),
    length: Math.log(end - start),
    edge,
    abrupt,
    // A fault leaves the readings just outside it alone.
    spills: shareIn(Math.max(...outside) / (change * residual.spread)),
    beyond: logOf(1 + beyondBulk(profile, level)),
    falls: +(sign < 0),
    // A flood builds up and dies down, in a series that has a long tail.
    surge: sign < 0 ? 0 : tailOf(profile) * (1 - (end === readings.length ? onset : abrupt)),
    open: +(start === 0) + +(end === readings.length) / 2,
    // Squared, as a small share is soon found by chance.
    echo: echoOf(own, companions, { start, end: end + 1 }) ** 2,
    shared: echoOf(own, companions, span, "misfits") ** 2,
    unexplained: shareIn(residual.misfit),
  };
}

export function stretches(model: SeriesModel, others: readonly SeriesModel[]): Match[] {
  const { values, trace, own, profile, residual } = model;
  const jumpiness = logOf(1 + jumpinessOf(trace));
  const matchOf = ({ kind, template }: Fault, fit: TemplateFit, ownFit: TemplateFit): Match | undefined => {
    // If the series itself did not move, the misfit is the others' doing.
    const ownShare = ownFit.size / fit.size;
    if (fit.end - fit.start < 2 || !(ownShare > 0.5) || liesBetweenWorse(trace, fit)) return undefined;
    const offset = contrastOf(trace.misfits, residual.windows, fit.start, fit.end);
    if (offset < 1 || isCarriedByFew(trace.misfits, fit.start, fit.end)) return undefined;
    const score = statisticOf(trace, template, fit);
    const [statistic, evidence, contrast] = [score, fit.evidence, offset].map((ratio) =>
      logOf(Math.min(CERTAIN, 1 + ratio)),
    );
    const statistics = Object.assign(spanStatistics(model, fit), {
      statistic,
      evidence,
      contrast,
      both: Math.min(statistic, contrast),
      jumpiness,
      // These templates have more freedom, so they fit real events better too.
      free: +(kind === "scale" || kind === "other"),
      drift: +(kind === "drift"),
    });
    const { start, end } = inSteps(trace, fit);
    return { start, end, family: "stretch", kind, score, evidence: fit.evidence, statistics };
  };

  const boxes = boxesOf(profile);
  const [fits, ownFits] = [trace, own].map((some) => fitEach(some, CONSTANT, boxes));
  const found = fits.map((fit, n) => matchOf(SHIFT, fit, ownFits[n]));
  const [examined, faults, twinOf] = [[] as Span[], faultsOf(model), twinFinder(model, others)];
  for (const window of unusualWindows(model)) {
    if (examined.length >= 12 + values.length / 500) break;
    if (examined.some((span) => 2 * overlap(span, window) >= window.end - window.start)) continue;
    const { fault, fit } = [...faults, { kind: "other", template: asTwin(model, twinOf(window)) } as const]
      .map((some) => ({ fault: some, fit: fitAround(trace, some.template, window) }))
      .filter((some) => some.fault.kind !== "other" || isWhole(some.fit))
      .reduce((best, next) => (next.fit.evidence > best.fit.evidence ? next : best));
    const whole = { start: Math.min(window.start, fit.start), end: Math.max(window.end, fit.end) };
    examined.push(contrastOf(trace.misfits, residual.windows, fit.start, fit.end) < UNUSUAL ? window : whole);
    found.push(matchOf(fault, fit, fitOver(own, fault.template, fit)));
  }
  return found.filter((match) => match !== undefined);
}

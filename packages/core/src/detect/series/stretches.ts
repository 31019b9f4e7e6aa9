// Stretches in which a series is shifted, rescaled, drifting, or another series altogether.

import { clipped } from "../../arrays/loops.js";
import { clamp, mean, median, quantile, withoutNaN } from "../../arrays/statistics.js";
import { Windows } from "../../arrays/windows.js";
import type { EventKind } from "../candidates.js";
import { boxesOf } from "./boxes.js";
import { echoOf } from "./companions.js";
import { inSteps, liesBetweenWorse, overlap, type Span, sampledIn, type Trace } from "./innovations.js";
import type { Match } from "./match.js";
import { logOf, shareIn } from "./match.js";
import { changeIn, type SeriesModel } from "./models.js";
import { beyondBulk, tailOf } from "./profile.js";
import { LENGTHS } from "./residual-model.js";
import { asTwin, distanceOf, isWhole } from "./swaps.js";
import type { TemplateFit } from "./templates.js";
import { fitAround, fitEach, fitOver, statisticOf, type Template } from "./templates.js";

const SHIFT = { kind: "shift", at: (): number => 1 } as const;
/** A window is examined if its mean misfit is this many times the usual one. */
const UNUSUAL = 3;

/** Beyond so many standard errors the model has failed, which a storm does to it as surely as a fault. */
const CERTAIN = 50;

/** The usual mean misfit of a window of any length. */
function usualWindow({ residual }: SeriesModel, length: number): number {
  const known = withoutNaN(residual.windows);
  const at = clamp(Math.log2(length), 0, known.length - 1);
  return known[Math.floor(at)] ** (1 - (at % 1)) * known[Math.ceil(at)] ** (at % 1);
}

/** Windows of any length whose mean misfit is unusual for that length, the worst first. */
function unusualWindows(model: SeriesModel): Span[] {
  const { misfits } = model.trace;
  const capped = new Windows(clipped(new Float64Array(misfits.length), misfits, 25));
  const found: (Span & { score: number })[] = [];
  for (const length of LENGTHS.filter((some) => some >= 4 && some <= Math.max(4, misfits.length / 3))) {
    const [usual, half] = [usualWindow(model, length), length >> 1];
    for (let n = half; n < misfits.length; n += half) {
      const score = Math.abs(capped.meanAt(n, length)) / usual;
      if (score > UNUSUAL) found.push({ start: n - half, end: Math.min(misfits.length, n + half), score });
    }
  }
  return found.sort((a, b) => b.score - a.score);
}

/** The other series that the readings in a window look most like. */
function twinOf(model: SeriesModel, others: readonly SeriesModel[], window: Span): SeriesModel | undefined {
  const distances = others.map((other) => distanceOf(model, other, window));
  return others[distances.indexOf(Math.min(...distances))];
}

/** The templates of the faults that a window may hold. */
function templatesFor(model: SeriesModel, twin: SeriesModel): (Template & { kind: EventKind })[] {
  const { values, expected } = model;
  return [
    SHIFT,
    { kind: "scale", at: (step) => expected[step] },
    { kind: "scale", at: (step) => values[step], isReading: true },
    { kind: "drift", at: (step) => step, isGradual: true },
    { kind: "other", ...asTwin(model, twin) },
  ];
}

/** The size that a share of the others are below, rounded down to one that occurs. */
const sizeAt = (misfits: readonly number[], share: number): number =>
  quantile(misfits.map(Math.abs), (Math.floor(share * (misfits.length - 1)) + 0.5) / misfits.length);

/** A fit's mean misfit, in units of what is usual for its length. One gross cell must not carry a stretch of sound ones. */
function contrastOf(model: SeriesModel, span: Span): number {
  const misfits = sampledIn(model.trace.misfits, span);
  const cap = sizeAt(misfits, 0.7);
  return Math.abs(mean(misfits.map((misfit) => clamp(misfit, -cap, cap)))) / usualWindow(model, span.end - span.start);
}

/** The misfit at a quantile must reach this share of the mean one. A long stretch may hold nights, so a higher one counts. */
const BODY = { share: 0.3, length: 24, short: 0.25, long: 0.7 };

/** Whether a stretch is a few spikes with sound readings between them. */
function isCarriedByFew(trace: Trace, span: Span): boolean {
  const misfits = sampledIn(trace.misfits, span);
  return (
    sizeAt(misfits, misfits.length > BODY.length ? BODY.long : BODY.short) < BODY.share * mean(misfits.map(Math.abs))
  );
}

/** More jumps than a few faults make. */
const JUMPS = { count: 12, share: 0.002 };

/** A series that often jumps to a new level, as a river does below a weir, proves less by doing so twice more. */
function jumpinessOf({ misfits: m, gain }: Trace): number {
  const jumps = new Float64Array(m.length);
  for (let n = 2; n + 1 < m.length; n++)
    jumps[n] =
      gain[n] * Math.min(Math.abs(m[n] - m[n - 1]), Math.abs(m[n + 1] - m[n - 1]), Math.abs(m[n] - m[n - 2])) || 0;
  return quantile(jumps, 1 - Math.max(JUMPS.share, JUMPS.count / m.length));
}

/** The statistics that every kind of stretch has. The span is one of the trace's entries. */
export function spanStatistics(model: SeriesModel, span: Span): Record<string, number> {
  const { trace, own, residual, profile, companions } = model;
  const [{ readings, largeStep }, { start, end }] = [profile, span];
  const level = median(sampledIn(readings, span));
  const sign = Math.sign(mean(sampledIn(trace.misfits, span)));
  // A jump that the cycle makes, as from closing time to the next morning, is no edge.
  const jump = (inside: number, outside: number): number =>
    Math.max(0, Math.min(...[readings, own.misfits].map((of) => sign * (of[inside] - of[outside])))) || 0;
  const edges = [jump(start, start - 1), jump(end - 1, end)];
  const change = changeIn(model, span);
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
  const { values, trace, own, profile } = model;
  const jumpiness = logOf(1 + jumpinessOf(trace));
  const matchOf = (
    template: Template & { kind: EventKind },
    fit: TemplateFit,
    ownFit: TemplateFit,
  ): Match | undefined => {
    // If the series itself did not move, the misfit is the others' doing.
    const ownShare = ownFit.size / fit.size;
    if (fit.end - fit.start < 2 || !(ownShare > 0.5) || liesBetweenWorse(trace, fit)) return undefined;
    const offset = contrastOf(model, fit);
    if (offset < 1 || isCarriedByFew(trace, fit)) return undefined;
    const [{ kind }, score] = [template, statisticOf(trace, template, fit)];
    const [statistic, evidence, contrast] = [score, fit.evidence, offset].map((ratio) =>
      logOf(Math.min(CERTAIN, 1 + ratio)),
    );
    const statistics = {
      ...spanStatistics(model, fit),
      statistic,
      evidence,
      contrast,
      both: Math.min(statistic, contrast),
      jumpiness,
      // These templates have more freedom, so they fit real events better too.
      free: +(kind === "scale" || kind === "other"),
      drift: +(kind === "drift"),
    };
    return { ...inSteps(trace, fit), family: "stretch", kind, score, evidence: fit.evidence, statistics };
  };

  const boxes = boxesOf(profile);
  const [fits, ownFits] = [trace, own].map((some) => fitEach(some, SHIFT, boxes));
  const found = fits.map((fit, n) => matchOf(SHIFT, fit, ownFits[n]));
  const examined: Span[] = [];
  for (const window of unusualWindows(model)) {
    if (examined.length >= 12 + values.length / 500) break;
    if (examined.some((span) => 2 * overlap(span, window) >= window.end - window.start)) continue;
    const { template, ...fit } = templatesFor(model, twinOf(model, others, window) ?? model)
      .map((some) => ({ ...fitAround(trace, some, window), template: some }))
      .filter((some) => some.template.kind !== "other" || isWhole(some))
      .reduce((best, next) => (next.evidence > best.evidence ? next : best));
    const whole = { start: Math.min(window.start, fit.start), end: Math.max(window.end, fit.end) };
    examined.push(contrastOf(model, fit) < UNUSUAL ? window : whole);
    found.push(matchOf(template, fit, fitOver(own, template, fit)));
  }
  return found.filter((match) => match !== undefined);
}

// Two series that each read what was expected of the other, for the same time, were swapped.

import { range } from "../../arrays/shape.js";
import { firstAtLeast } from "../../arrays/sorting.js";
import { loop } from "../../loops/index.js";
import { inSteps, type Span, strideOver, type Trace } from "./innovations.js";
import type { SeriesModel } from "./models.js";
import { CONSTANT, fitAround, fitOver, statisticOf, type Template, type TemplateFit } from "./templates.js";

/** Of the two series, as a geometric mean. Over a span that is given, far less is needed than over one that was searched for. */
const STATISTIC = { given: 5, found: 9 };

/** Over a long span even a faint likeness is clear, so a swap may leave only this share of the misfit. */
const MOST_LEFT = 0.7;

/** How far the readings at some entries of the trace lie from what is expected of each series. */
export const distancesOf = loop(
  (
    { steps }: Trace,
    values: Float64Array,
    expectations: readonly Float64Array[],
    start: number,
    end: number,
  ): Float64Array =>
    new Float64Array(expectations.length).map((_, j) => {
      const expected = expectations[j];
      let total = 0;
      for (let n = start, stride = strideOver(end - start); n < end; n += stride)
        total += Math.abs(values[steps[n]] - expected[steps[n]]);
      return total;
    }),
  () => [strideOver],
);

/** It is frozen, since loops take it many times. */
export const expectedOfAll = (models: readonly SeriesModel[]): readonly Float64Array[] =>
  Object.freeze(models.map(({ expected }) => expected));

/** A series that reads its twin's values has this fault, at a size of about 1. */
export const asTwin = (model: SeriesModel, twin: SeriesModel): Template => ({
  ...CONSTANT,
  plus: twin.expected,
  minus: model.expected,
});
export const isWhole = ({ size }: TemplateFit): boolean => Math.abs(size - 1) < 0.2;

const entriesAt = ({ trace }: SeriesModel, { start, end }: Span): Span => ({
  start: firstAtLeast(trace.steps, start),
  end: firstAtLeast(trace.steps, end),
});

/** Whether a series' readings over some steps lie far nearer to what is expected of its twin than of itself. */
function isNearer(model: SeriesModel, twin: SeriesModel, steps: Span): boolean {
  const { start, end } = entriesAt(model, steps);
  const distances = distancesOf(model.trace, model.values, [model.expected, twin.expected], start, end);
  return end - start >= 2 && distances[1] < MOST_LEFT * distances[0];
}

/** How clearly a series reads its twin's values over some steps. */
function likeness(model: SeriesModel, twin: SeriesModel, steps: Span): number {
  if (!isNearer(model, twin, steps)) return 0;
  const [template, span] = [asTwin(model, twin), entriesAt(model, steps)];
  const [fit, own] = [model.trace, model.own].map((trace) => fitOver(trace, template, span));
  // If the series itself did not move, the likeness comes from the other's fault, through what is expected of it.
  return isWhole(fit) && own.size > 0.5 ? statisticOf(model.trace, template, fit) : 0;
}

type Swap = Span & { readonly partner: number; readonly score: number };

/** The series that changed places with this one about a stretch, if one did, for which steps, and how clearly. */
export function swapAround(stretch: Span, model: SeriesModel, models: readonly SeriesModel[]): Swap | undefined {
  const weigh = (partner: number, { start, end }: Span): Swap => {
    const own = likeness(model, models[partner], { start, end });
    return { partner, start, end, score: own && Math.sqrt(own * likeness(models[partner], model, { start, end })) };
  };
  const clearer = (a: Swap, b: Swap): Swap => (b.score > a.score ? b : a);
  // A swap shows in both series, which rules out nearly all partners at little cost.
  const { start, end } = entriesAt(model, stretch);
  const distances = distancesOf(model.trace, model.values, expectedOfAll(models), start, end);
  const usual = distances[models.indexOf(model)];
  const partners = range(models.length).filter(
    (j) => distances[j] < MOST_LEFT * usual && isNearer(models[j], model, stretch),
  );
  const first = partners
    .map((partner) => weigh(partner, stretch))
    .reduce(clearer, { ...stretch, partner: 0, score: 0 });
  if (!first.score) return undefined;
  // Where the two are alike a swap does not show, so the stretch may be only a part of it.
  const widened = (one: SeriesModel, other: SeriesModel, span: Span): Span =>
    inSteps(one.trace, fitAround(one.trace, asTwin(one, other), entriesAt(one, span)));
  const twin = models[first.partner];
  const own = widened(model, twin, stretch);
  const best = [own, widened(twin, model, own)].map((span) => weigh(first.partner, span)).reduce(clearer, first);
  if (best.score > STATISTIC.found) return best;
  return first.score > STATISTIC.given ? first : undefined;
}

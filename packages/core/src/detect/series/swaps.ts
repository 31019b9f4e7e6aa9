// Two series that each read what was expected of the other, for the same time, were swapped.
import { firstAtLeast } from "../../arrays/sorting.js";
import { inSteps, type Span, strideOver } from "./innovations.js";
import type { SeriesModel } from "./models.js";
import { CONSTANT, fitAround, fitOver, statisticOf, type Template, type TemplateFit } from "./templates.js";

/** Of the two series, as a geometric mean. Over a span that is given, far less is needed than over one that was searched for. */
const STATISTIC = { given: 5, found: 9 };

/** Over a long span even a faint likeness is clear, so a swap may leave only this share of the misfit. */
const MOST_LEFT = 0.7;

/** How far the readings at some entries of the trace lie from what is expected of a series. */
export function distanceOf({ trace, values }: SeriesModel, { expected }: SeriesModel, { start, end }: Span): number {
  let total = 0;
  for (let n = start, stride = strideOver(end - start); n < end; n += stride)
    total += Math.abs(values[trace.steps[n]] - expected[trace.steps[n]]);
  return total;
}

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

/** How clearly a series reads its twin's values over some steps. */
function likeness(model: SeriesModel, twin: SeriesModel, steps: Span): number {
  const [template, span] = [asTwin(model, twin), entriesAt(model, steps)];
  const distanceTo = (other: SeriesModel): number => distanceOf(model, other, span);
  if (span.end - span.start < 2 || !(distanceTo(twin) < MOST_LEFT * distanceTo(model))) return 0;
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
  const first = models.map((_, partner) => weigh(partner, stretch)).reduce(clearer);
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

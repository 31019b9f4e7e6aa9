// Lone readings, and pairs, that neither their neighbours in time nor the other series bear out.
import { quantile } from "../../arrays/statistics.js";
import { isEchoed } from "./companions.js";
import { clarityOf, fitter } from "./shapes.js";
import type { Doubt, Subject } from "./subjects.js";
import { inSteps } from "./trace.js";

const LONE = { at: (): number => 1 };
/** The clarity from which a reading jumps out, and from which that alone condemns it. */
const CLARITY = { least: 2.5, guilty: 9 };

/** A misfit of this many times the usual size is reported even where it does not jump, with a score of 0. */
const CONTRADICTED = 4;

export function spikes({ values, trace, own, habits, companions }: Subject): Doubt[] {
  const { steps, news } = trace;
  const whole = { start: 0, end: news.length };
  const [fitAt, ownAt] = [trace, own].map((some) => fitter(some, LONE, whole));
  // Gusts and showers jump all the time.
  const bar = Math.max(CLARITY.guilty, 2.5 * quantile(news.map(Math.abs), 0.97));
  const jumpAt = (start: number, end: number): Omit<Doubt, "guilt"> & { size: number } => {
    const fit = fitAt(start, Math.min(end, news.length));
    // It must stand out of the series itself, on both sides. A step of a ramp does not.
    const heights = [values[steps[start]] - values[steps[start - 1]], values[steps[end - 1]] - values[steps[end]]];
    const jumps =
      fit.evidence > CLARITY.least &&
      !heights.some((height) => height / fit.size < 0.25) &&
      ownAt(fit.start, fit.end).size / fit.size > 0.5;
    const clarity = jumps ? clarityOf(trace, LONE, fit) : 0;
    return { ...fit, ...inSteps(trace, fit), kind: "spike", score: clarity > CLARITY.least ? clarity : 0 };
  };
  const found: Doubt[] = [];
  for (let n = 0; n < news.length; n++) {
    const isContradicted = Math.abs(trace.misfits[n]) > CONTRADICTED;
    if (Math.abs(news[n]) < 2 && !isContradicted) continue;
    if (isEchoed(own, companions, { start: n, end: n + 2 })) continue;
    const [lone, pair] = [jumpAt(n, n + 1), jumpAt(n, n + 2)];
    const guilt = Math.min(lone.score / bar, Math.abs(lone.size) / habits.spread) || 0;
    // Each of two vouches for the other, so they are never condemned without the model.
    if (pair.score > lone.score) found.push({ ...pair, guilt: 0 });
    if (lone.score > 0 || isContradicted) found.push({ ...lone, guilt });
  }
  return found;
}

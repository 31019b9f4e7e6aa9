import { sum } from "../../../arrays/statistics.js";
import type { Weights } from "./precision.js";

export interface Tuned {
  readonly weights: Weights;
  /** Misfits count in full up to this many noise levels. */
  readonly clip: number;
}

/** How far a weight's logarithm moves in a round: at first, and when tuning ends. Three early setbacks must not end it. */
const RATE = { first: 0.9, last: 0.2 };
/** A round that cuts the held-out error by less than this factor slows the tuning by `SLOWDOWN`. */
const PROGRESS = 0.998;
const SLOWDOWN = 0.65;
const MEMORY = 0.7;
const CLIP_RANGE = [0.5, 30];

/** Steps the logarithms of the weights along their gradients, each divided by its recent size (RMSProp). */
export class WeightTuner {
  private readonly recent: number[] = [];
  private steps = 0;
  private rate = RATE.first;
  private lowestError = Number.POSITIVE_INFINITY;

  /** Takes note of a round's held-out error, and says whether more rounds would pay. */
  isWorthContinuing(error: number): boolean {
    if (error > PROGRESS * this.lowestError && this.steps > 2) this.slowDown();
    this.lowestError = Math.min(this.lowestError, error);
    return this.rate > RATE.last;
  }

  slowDown(): void {
    this.rate *= SLOWDOWN;
  }

  /** `gains` says how fast the held-out error falls as each logarithm rises. */
  step(current: Tuned, gains: Tuned): Tuned {
    const seen = 1 - MEMORY ** ++this.steps;
    let slot = 0;
    const move = (value: number, gain: number, pace = 1): number => {
      this.recent[slot] = MEMORY * (this.recent[slot] ?? 0) + (1 - MEMORY) * gain ** 2;
      return value * Math.exp((pace * this.rate * gain) / Math.sqrt(this.recent[slot++] / seen) || 0);
    };
    const moveAll = (part: "alone" | "together"): Float64Array[] =>
      current.weights[part].map((weights, axis) =>
        weights.map((weight, term) => move(weight, gains.weights[part][axis][term])),
      );
    const alone = moveAll("alone");
    const together = moveAll("together").map((weights) => weights.map((weight) => weight / sum(weights)));
    const interaction = move(current.weights.interaction, gains.weights.interaction);
    const clip = Math.min(CLIP_RANGE[1], Math.max(CLIP_RANGE[0], move(current.clip, gains.clip, 0.5)));
    return { weights: { alone, together, interaction }, clip };
  }
}

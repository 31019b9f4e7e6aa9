import { sum } from "../../arrays/statistics.js";
import type { Weights } from "./precision.js";

/** The largest move of a weight's logarithm in one round is about this. */
const RATE = 0.8;
const MEMORY = 0.7;
const CLIP_RANGE = [0.5, 30];

/** Steps the logarithms of the weights along their gradients, each divided by its recent size (RMSProp). */
export class WeightTuner {
  private readonly recent: number[] = [];
  private steps = 0;

  constructor(private readonly rounds: number) {}

  /** `gains` and `clipGain` say how fast the held-out error falls as each logarithm rises. */
  step(
    current: { weights: Weights; clip: number },
    gains: Weights,
    clipGain: number,
    round: number,
  ): { weights: Weights; clip: number } {
    const rate = RATE * Math.min(1, (2 * (this.rounds - round)) / this.rounds);
    const seen = 1 - MEMORY ** ++this.steps;
    let slot = 0;
    const move = (value: number, gain: number, pace = 1): number => {
      this.recent[slot] = MEMORY * (this.recent[slot] ?? 0) + (1 - MEMORY) * gain ** 2;
      return value * Math.exp((pace * rate * gain) / Math.sqrt(this.recent[slot++] / seen) || 0);
    };
    const moveAll = (part: "alone" | "together"): Float64Array[] =>
      current.weights[part].map((weights, axis) =>
        weights.map((weight, term) => move(weight, gains[part][axis][term])),
      );
    const alone = moveAll("alone");
    const together = moveAll("together").map((weights) => weights.map((weight) => weight / sum(weights)));
    const interaction = move(current.weights.interaction, gains.interaction);
    const clip = Math.min(CLIP_RANGE[1], Math.max(CLIP_RANGE[0], move(current.clip, clipGain, 0.4)));
    return { weights: { alone, together, interaction }, clip };
  }
}

import { plainGradient } from "./baselines.js";
import { areAlike, inTurn, type Lab, medianTrace, outcome, outcomes, short, type Trace } from "./experiment.js";
import { convergencePlot } from "./plots.js";

export interface Conditioning {
  /** Names the figure's file. */
  readonly name: string;
  readonly title: string;
  readonly setting: string;
  readonly target: number;
  readonly conditions: readonly number[];
  /** Whether plain gradient descent runs too, at the first and the last condition number. */
  readonly baseline: boolean;
  /** The scaled runs are short, so each figure is the median of five seeds. */
  readonly isShort?: boolean;
  run(condition: number, scaling: Partial<typeof plainGradient>, seed: number): Promise<Trace>;
}

/** The papers' main claim: the scaled method's iterations do not grow with the condition number, but the plain one's do. */
export async function compareConditions(
  lab: Lab,
  { name, title, setting, target, conditions, baseline, isShort, run }: Conditioning,
): Promise<void> {
  const scaled = await inTurn(conditions, (condition) =>
    isShort ? medianTrace((seed) => run(condition, {}, seed)) : run(condition, {}, 0),
  );
  const ends = baseline ? [conditions[0], conditions[conditions.length - 1]] : [];
  const plain = await inTurn(ends, (condition) => run(condition, plainGradient, 0));
  lab.report({
    setting: `${title}: ${setting}${isShort ? ", five seeds" : ""}`,
    paper: `The same rate at any condition number${baseline ? ", unlike plain descent" : ""}`,
    ours: `Iterations to ${short(target)} at κ = ${conditions.join(", ")}: ${outcomes(scaled)}${plain.map((each, n) => `; plain at κ = ${ends[n]}: ${outcome(each)}`).join("")}`,
    holds: areAlike(scaled) && (!baseline || plain[1].error > 100 * target),
  });
  const curves = [
    ...scaled.map((each, n) => ({ ...each, label: `scaled, κ = ${conditions[n]}` })),
    ...plain.map((each, n) => ({ ...each, label: `plain, κ = ${ends[n]}`, dashed: true })),
  ];
  lab.draw(name, convergencePlot(title, curves));
}

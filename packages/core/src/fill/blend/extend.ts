// A saved model as the predictor of new slices.

import { median } from "../../arrays/statistics.js";
import { absoluteErrors } from "../../noise/misfits.js";
import type { NoiseModel } from "../../noise/noise-model.js";
import type { Run } from "../../run/run.js";
import type { Model } from "../estimators/estimator.js";
import { phaseOf } from "../holdout/cycle.js";
import { foldTime } from "../holdout/fold.js";
import { isOpen, type Problem } from "../holdout/problem.js";
import { strataOf } from "../holdout/strata.js";
import { tableAlong } from "../holdout/table.js";
import { baselines } from "./baselines.js";
import { blendOf } from "./blend.js";
import { alone, type Member, type Mix, unfolded } from "./members.js";
import { type Predictor, raiseToHoldout } from "./predictor.js";
import type { StoredBlend, StoredMember } from "./stored.js";
import { mixAt } from "./weights.js";

/** New data whose misfits are this many times the model's own does not belong to it. */
const POOR_FIT = 3;

export interface Trial {
  readonly problem: Problem;
  readonly axis: number;
  readonly mix: Mix;
  readonly noise: NoiseModel;
  readonly baseline: Float64Array;
  /** The median error on the held-out cells. */
  readonly error: number;
}

async function extendMember(
  { model, fold }: StoredMember,
  ...[problem, run, axis, noise, start]: Parameters<Model["extend"]>
): Promise<Member> {
  if (!fold) return model.extend(problem, run, axis, noise, start);
  const [period] = fold.profile.shape;
  const phase = phaseOf(fold.profile, tableAlong(problem.grid.shape, axis).read(problem.grid.values));
  const folding = foldTime(problem, axis, period, phase);
  const cycles = new Float64Array(folding.problem.grid.shape[axis]).fill(noise.levels[axis][0]);
  const levels = noise.levels.toSpliced(axis, 1, cycles, new Float64Array(period).fill(1));
  return unfolded(await model.extend(folding.problem, run, axis, { ...noise, levels }), folding, period);
}

/** Whether every member can take new slices along the axis. A fold needs whole cycles to lean on. */
function isOpenAlong(
  { members, series, axis: rows }: NonNullable<StoredBlend["mix"]>,
  axis: number,
  length: number,
): boolean {
  const takes = ({ model, fold }: StoredMember): boolean =>
    model.openAxes.includes(axis) && (!fold || (fold.axis === axis && length >= fold.profile.shape[0]));
  return members.every(takes) && (series === 1 || rows === axis);
}

async function extendMix(
  stored: StoredBlend,
  ...[problem, run, axis, noise, baseline]: Parameters<Model["extend"]>
): Promise<Mix> {
  const { mix, plain } = stored;
  if (!mix) return alone(await plain.extend(problem, run, axis, noise));
  const length = problem.grid.shape[axis];
  if (!isOpenAlong(mix, axis, length)) {
    const able = mix.members.find(({ model, fold }) => !fold && model.openAxes.includes(axis));
    return alone(await (able?.model ?? plain).extend(problem, run, axis, noise, baseline));
  }
  const members: Member[] = [];
  for (const member of mix.members) members.push(await extendMember(member, problem, run, axis, noise, members[0]));
  const [{ classes }, fills] = [strataOf(problem, mix), members.map(({ heldOut }) => heldOut)];
  return { ...mix, members, heldOut: Float64Array.from(classes, (own, n) => mixAt(mix.weights, fills, n, own)) };
}

/** Takes the slices along one axis for new. */
export async function tryAxis(
  problem: Problem,
  run: Run,
  axis: number,
  stored: StoredBlend,
  old: NoiseModel,
): Promise<Trial> {
  const usualLevel = new Float64Array(problem.grid.shape[axis]).fill(median(old.levels[axis]));
  const noise = { ...old, levels: old.levels.with(axis, usualLevel) };
  run.begin("Fitting the new slices", 0.5);
  const simple = await baselines(problem, run);
  const mix = await extendMix(stored, problem, run, axis, noise, simple.medians);
  const error = median(absoluteErrors(mix.heldOut, problem.holdout.values));
  return { problem, axis, mix, noise, baseline: simple.heldOut, error };
}

export async function finishTrial(
  trial: Trial,
  run: Run,
  { saved, rank, isBare }: Pick<Predictor, "saved" | "rank" | "isBare">,
): Promise<Predictor> {
  const { problem, mix, baseline, error } = trial;
  const blended = await blendOf(problem, mix, baseline, isOpen(problem) ? strataOf(problem) : undefined);
  const { noise, factor } = raiseToHoldout(trial.noise, problem.holdout, blended.judging.heldOut);
  if (factor > POOR_FIT && !(error < 1e-4)) {
    run.warn(
      "poor-fit",
      `The model fits this data ${Number(factor.toPrecision(2))} times worse than the data it came from. Check that the slices match, or run clean on it.`,
    );
  }
  return {
    ...blended,
    noise,
    sample: problem.sample("many"),
    saved,
    rank,
    isBare,
  };
}

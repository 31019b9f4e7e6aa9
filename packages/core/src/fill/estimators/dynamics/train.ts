// Learns the dynamics by EM, in rounds that held-out cells steer, and then the trees that correct it.

import { pick } from "../../../arrays/grid.js";
import { range } from "../../../arrays/shape.js";
import { mean } from "../../../arrays/statistics.js";
import { zeros } from "../../../arrays/tensor.js";
import type { Run } from "../../../run/run.js";
import { better } from "../../holdout/compare.js";
import type { Holdout } from "../../holdout/hidden-cells.js";
import { completed, holesIn, lined, perSeries, spreadOf } from "../../holdout/table.js";
import { type Forest, TREE_LENGTH } from "../forest.js";
import { Screen } from "../screen.js";
import { corrected, learnCorrection, misfitLevels } from "./correction.js";
import { designFor, partnersOf, stepProducts } from "./design.js";
import { type Design, type Filled, fill, learn } from "./model.js";
import { likeliestStabiliser } from "./stabiliser.js";
import type { Stored } from "./stored.js";
import { followVolatility } from "./volatility.js";

/** Rough rounds leave the cycles out and learn from the holes' means, which is quicker. Draws end better. */
const ROUNDS = { rough: 2, least: 4, most: 8 };
/** EM settles at a rate of about the share of holes. Below this one, a single rough round does. */
const FEW_HOLES = 0.1;
/** Rounds go on while each cuts the held-out error by this factor. */
const PROGRESS = 1.015;
/** A variance-stabilising transform breaks the linear relations between series, which later rounds would have found. */
const STABILISER_MARGIN = 1.02;
const NO_TREES = zeros([0, TREE_LENGTH]);

/** Rows of series to learn from. */
export interface Lesson {
  readonly given: Float64Array;
  readonly series: number;
  readonly periods?: readonly number[];
  /** The held-out cells, and their places in `given`. */
  readonly holdout: Holdout;
  readonly heldOutCells: Int32Array;
}

export interface Trained {
  readonly stored: Stored;
  /** At every cell before the trees' correction, and at the held-out ones after it. */
  readonly expected: Float64Array;
  readonly heldOut: Float64Array;
  /** One more round, on the same rows with their held-out cells revealed. */
  refit(given: Float64Array): Promise<{ stored: Stored; trusted: Float64Array; expected: Float64Array }>;
}

export async function train(
  { given, series, periods: known, holdout, heldOutCells }: Lesson,
  run: Run,
): Promise<Trained> {
  const table = { rows: given.length / series, series };
  const screen = new Screen(given, series, true);
  const first = screen.trusted;
  const [line, spreads] = [lined(first, series), perSeries(first, series, spreadOf)];
  const products = await stepProducts(run.backend, table, line);
  const moving = range(series).filter((column) => spreads[column] > 1e-12);
  const bent = { ...designFor(table, moving, products, known), stabiliser: likeliestStabiliser(first, series) };
  const straight = { ...bent, stabiliser: { ...bent.stabiliser, bends: new Float64Array(series) } };

  const round = async (design: Design, last?: Filled, isRough = false) => {
    const { trusted } = screen;
    const from = !last ? line : isRough ? last.expected : last.draw();
    const periods = isRough ? [] : design.periods;
    const model = await learn(run, { ...design, periods }, completed(trusted, from), last?.model);
    const filled = await fill(run, model, trusted, last?.expected ?? from);
    return { ...filled, design, heldOut: pick(filled.expected, heldOutCells) };
  };
  let state = await round(straight, undefined, true);
  if (bent.stabiliser.bends.some(Boolean)) {
    const rival = await round(bent, undefined, true);
    // A few held-out gaps may favour it by chance, so the observed cells, each predicted from the others, must agree.
    const [before, after] = [state, rival].map(({ expected }) => misfitLevels(first, expected, series));
    if (mean(after.map((level, n) => Math.log(level / before[n]))) < -Math.log(STABILISER_MARGIN))
      state = better(holdout, state, rival, STABILISER_MARGIN);
  }
  const spared = holesIn(first).length - heldOutCells.length < FEW_HOLES * first.length ? 1 : 0;
  for (let done = 1 + spared; done < ROUNDS.most; done++) {
    screen.review(state.expected, true);
    const last = state;
    state = await round(last.design, last, done < ROUNDS.rough);
    if (done + 1 >= ROUNDS.least && better(holdout, last, state, PROGRESS) === last) break;
  }
  const refill = (trusted: Float64Array, last: Filled): Promise<Filled> =>
    fill(run, last.model, trusted, last.expected);

  const { trusted } = screen;
  const { design } = state;
  const expected = followVolatility(trusted, state.expected.slice(), series);
  const levels = misfitLevels(trusted, expected, series);
  const context = { ...partnersOf(products), levels, period: design.cycles[0] ?? 1, phase: 0 };
  const learned = await learnCorrection(
    context,
    trusted,
    async (thinned) => followVolatility(thinned, (await refill(thinned, state)).expected, series),
    run.random,
  );
  const tried = (trees: Forest) => ({
    forest: trees,
    heldOut: pick(corrected(trees, context, trusted, expected, heldOutCells), heldOutCells),
  });
  const { forest, heldOut } = better(holdout, tried(learned ?? NO_TREES), tried(NO_TREES), PROGRESS);
  const storedOf = ({ model }: Filled): Stored => ({ model, context, forest, limits: screen.limits });
  return {
    stored: storedOf(state),
    expected,
    heldOut,
    async refit(revealed) {
      screen.take(revealed);
      const whole = await refill(screen.trusted, state);
      screen.review(whole.expected, true);
      const last = await screen.settle<Filled>(await round(design, whole), refill, 0);
      return { stored: storedOf(last), trusted: screen.trusted, expected: last.expected };
    },
  };
}

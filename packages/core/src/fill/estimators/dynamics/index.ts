// Series that move together in time: a vector autoregression smoother, and trees that correct it.

import { range } from "../../../arrays/shape.js";
import { mean } from "../../../arrays/statistics.js";
import { zeros } from "../../../arrays/tensor.js";
import type { Run } from "../../../run/run.js";
import { better } from "../../holdout/compare.js";
import { phaseOf } from "../../holdout/cycle.js";
import { isOpen, type Problem } from "../../holdout/problem.js";
import { completed, heldOutIn, lined, perSeries, seriesTable, spreadOf, tableAlong } from "../../holdout/table.js";
import { type Forest, TREE_LENGTH } from "../forest.js";
import type { Estimator, Fit, Model } from "../estimator.js";
import { KIND, type SavedReader } from "../saved.js";
import { Screen } from "../screen.js";
import { hasManyRows, type TableFill, tableFit } from "../table-fit.js";
import { corrected, learnCorrection, misfitLevels } from "./correction.js";
import { designFor, partnersOf, stepProducts } from "./design.js";
import { type Design, type Filled, fill, learn } from "./model.js";
import { likeliestStabiliser, stabilise } from "./stabiliser.js";
import { readDynamics, type Stored, saveDynamics } from "./stored.js";
import { followVolatility } from "./volatility.js";

const FEWEST_ROWS = 40;
/** Wider tables are left to the models of low rank, and so are wide ones that are large. */
const WIDEST = { series: 1000, inLargeTables: 100, large: 2e6 };
/** Rough rounds leave the cycles out and learn from the holes' means, which is quicker. Draws end better. */
const ROUNDS = { rough: 2, least: 4, most: 8 };
/** Rounds go on while each cuts the held-out error by this factor. */
const PROGRESS = 1.015;
/** A variance-stabilising transform breaks the linear relations between series, which later rounds would have found. */
const STABILISER_MARGIN = 1.02;
const NO_TREES = zeros([0, TREE_LENGTH]);

const finalFill = (stored: Stored, trusted: Float64Array, { expected }: Filled): TableFill => ({
  expected: corrected(
    stored.forest,
    stored.context,
    trusted,
    followVolatility(trusted, expected, stored.limits.length),
  ),
  arrays: saveDynamics(stored),
});

async function fit(problem: Problem, run: Run): Promise<Fit | undefined> {
  const table = isOpen(problem) ? seriesTable(problem) : undefined;
  if (!table || table.rows < FEWEST_ROWS) return undefined;
  const { rows, series, axis } = table;
  if (series > (rows * series > WIDEST.large ? WIDEST.inLargeTables : Math.min(WIDEST.series, rows))) return undefined;
  run.begin("Learning the dynamics", 0.6);
  const screen = new Screen(table.read(problem.grid.values), series, true);
  const [first, known] = [screen.trusted, problem.survey.schema.axes[axis].periods];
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
    return { ...filled, design, heldOut: heldOutIn(problem, table, filled.expected) };
  };
  let state = await round(straight, undefined, true);
  if (bent.stabiliser.bends.some(Boolean)) {
    const rival = await round(bent, undefined, true);
    // A few held-out gaps may favour it by chance, so the observed cells, each predicted from the others, must agree.
    const [before, after] = [state, rival].map(({ expected }) => misfitLevels(first, expected, series));
    if (mean(after.map((level, n) => Math.log(level / before[n]))) < -Math.log(STABILISER_MARGIN))
      state = better(problem.holdout, state, rival, STABILISER_MARGIN);
  }
  for (let done = 1; done < ROUNDS.most; done++) {
    screen.review(state.expected, true);
    const last = state;
    state = await round(last.design, last, done < ROUNDS.rough);
    if (done + 1 >= ROUNDS.least && better(problem.holdout, last, state, PROGRESS) === last) break;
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
  const heldOutCells = Int32Array.from(problem.holdout.positions, table.cellAt);
  const tried = (trees: Forest) => ({
    forest: trees,
    heldOut: heldOutIn(problem, table, corrected(trees, context, trusted, expected, heldOutCells)),
  });
  const { forest, heldOut } = better(problem.holdout, tried(learned ?? NO_TREES), tried(NO_TREES), PROGRESS);
  const storedOf = ({ model }: Filled): Stored => ({ model, context, forest, limits: screen.limits });
  const uncorrected = { expected, arrays: saveDynamics(storedOf(state)) };
  const found = tableFit("dynamics", problem, table, uncorrected, async (given) => {
    screen.take(given);
    const whole = await refill(screen.trusted, state);
    screen.review(whole.expected, true);
    const last = await screen.settle<Filled>(await round(design, whole), refill, 0);
    return finalFill(storedOf(last), screen.trusted, last);
  });
  return { ...found, heldOut, spansTime: true, isThorough: hasManyRows(table) && design.groups.length === 1 };
}

function load(saved: SavedReader): Model | undefined {
  if (saved.number("kind") !== KIND.dynamics) return undefined;
  const stored = readDynamics(saved);
  return {
    openAxes: [saved.table.axis],
    async extend(problem, run, axis) {
      const table = tableAlong(problem.grid.shape, axis);
      const fillRows = async (given: Float64Array): Promise<TableFill> => {
        const screen = new Screen(given, table.series, true, stored.limits);
        const phase = phaseOf(stored.model.profile, stabilise(stored.model.stabiliser, screen.trusted));
        const model = { ...stored.model, phase };
        const refill = (trusted: Float64Array, { expected }: Pick<Filled, "expected">): Promise<Filled> =>
          fill(run, model, trusted, expected);
        const first = await refill(screen.trusted, { expected: lined(screen.trusted, table.series) });
        const settled = await screen.settle(first, refill, 3);
        return finalFill({ ...stored, context: { ...stored.context, phase } }, screen.trusted, settled);
      };
      const found = tableFit("dynamics", problem, table, await fillRows(table.read(problem.grid.values)), fillRows);
      return { ...found, spansTime: true };
    },
  };
}

export const dynamics: Estimator = { name: "dynamics", fit, load };

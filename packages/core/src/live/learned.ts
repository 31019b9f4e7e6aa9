// What is usual, learned from some trusted rows by the detector's models and by the estimator of dynamics.

import { range } from "../arrays/shape.js";
import { withoutNaN } from "../arrays/statistics.js";
import { minus } from "../arrays/windows.js";
import type { Backend } from "../backend/backend.js";
import { usualCycles } from "../detect/series/cycles.js";
import { FEWEST_READINGS } from "../detect/series/index.js";
import { modelsOf, type SeriesModel } from "../detect/series/models.js";
import { profileOf } from "../detect/series/profile.js";
import { autoregressionOf } from "../detect/series/residual-model.js";
import { designFor, stepProducts } from "../fill/estimators/dynamics/design.js";
import { type Dynamics, fill, learn } from "../fill/estimators/dynamics/model.js";
import { columnOf, completed, lined, tableAlong } from "../fill/holdout/table.js";
import { Run } from "../run/run.js";
import type { Setting } from "./setting.js";
import type { State } from "./state.js";

/** A series that has readings enough to show what is usual. */
interface Member {
  /** Its place among all series. */
  readonly series: number;
  readonly model: SeriesModel;
  readonly cycle: Float64Array;
  /** Of its departures from its cycle. */
  readonly autoregression: ReturnType<typeof autoregressionOf>;
}

export interface Learned {
  readonly members: readonly Member[];
  /** Of the members, in their order. */
  readonly dynamics?: Dynamics;
  /** The number of the step at which the cycles start. */
  readonly origin: number;
}

async function dynamicsOf(members: readonly Member[], periods: readonly number[], backend: Backend): Promise<Dynamics> {
  const table = tableAlong([members.length, members[0].model.values.length], 1);
  const given = new Float64Array(table.rows * table.series);
  for (const [n, { model }] of members.entries())
    for (let row = 0; row < table.rows; row++) given[row * table.series + n] = model.values[row];
  const [run, line] = [new Run({ backend }), lined(given, table.series)];
  const moving = range(table.series).filter((n) => members[n].model.profile.usualStep > 0);
  const zeros = new Float64Array(table.series);
  const design = {
    ...designFor(table, moving, await stepProducts(backend, table, line), periods),
    // A fill sees too few rows to reach back over a cycle, so only the profile follows those.
    periods: [],
    stabiliser: { lows: zeros, bends: zeros, highs: zeros },
  };
  const rough = await learn(run, design, line);
  if (!given.some(Number.isNaN)) return rough;
  // Straight lines in the holes make the series look calmer and less related than they are.
  return learn(run, design, completed(given, (await fill(run, rough, given, line)).draw()));
}

export async function learnFrom({ basis, basisFirst }: State, setting: Setting, backend: Backend): Promise<Learned> {
  const { series, periods } = setting;
  const columns = series.map((_, n) => columnOf(basis, series.length, n));
  const known = range(series.length).filter(
    (n) => series[n].isModelled && withoutNaN(columns[n]).length >= FEWEST_READINGS,
  );
  if (known.length === 0) return { members: [], origin: basisFirst };
  const values = known.map((n) => columns[n]);
  const cycles = usualCycles(values, periods);
  const profiles = known.map((n) => profileOf(columns[n], series[n].field.quantity === "amount"));
  const members = modelsOf(values, values, cycles, profiles, []).map(
    (model, n): Member => ({
      series: known[n],
      model,
      cycle: cycles[n],
      autoregression: autoregressionOf(minus(model.values, model.usual)),
    }),
  );
  return { members, dynamics: await dynamicsOf(members, periods, backend), origin: basisFirst };
}

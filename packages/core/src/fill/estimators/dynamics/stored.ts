import { type Forest, TREE_LENGTH } from "../forest.js";
import { damaged, type SavedArrays, type SavedReader, vector, wholeNumbers } from "../saved.js";
import { type Context, PARTNERS } from "./correction.js";
import { type Dynamics, rungsFor } from "./model.js";

export interface Stored {
  readonly model: Dynamics;
  readonly context: Context;
  readonly forest: Forest;
  /** For each series, the misfit from which a cell is set aside. */
  readonly limits: Float64Array;
}

export function saveDynamics({ model, context, forest, limits }: Stored): SavedArrays {
  const vectors = { ...model.stabiliser, units: model.units, slopes: context.slopes, levels: context.levels, limits };
  return Object.fromEntries([
    ...Object.entries(vectors).map(([name, values]) => [name, vector(values)]),
    ...Object.entries({
      profile: model.profile,
      forest,
      periods: wholeNumbers(model.periods),
      cycle: wholeNumbers([context.period]),
      partners: wholeNumbers(context.partners),
      grouped: wholeNumbers(model.groups.flat()),
      group_sizes: wholeNumbers(model.groups.map(({ length }) => length)),
    }),
    ...model.ladders.flatMap((ladder, n) => ladder.map(({ filter }, rung) => [`filter_${n}_${rung}`, filter])),
  ]);
}

export function readDynamics(saved: SavedReader): Stored {
  const { rows, series } = saved.table;
  const [lows, bends, highs, units, levels, limits] = ["lows", "bends", "highs", "units", "levels", "limits"].map(
    (name) => saved.read(name, series).data,
  );
  const [periods, grouped] = [saved.positions("periods", rows), saved.positions("grouped", series)];
  const groups = saved.positions("group_sizes", series + 1).map((size) => grouped.splice(0, size));
  const ladders = groups.map(({ length }, n) =>
    rungsFor(periods).map((lags, rung) => ({
      lags,
      filter: saved.read(`filter_${n}_${rung}`, lags.length * (length + 1), length),
    })),
  );
  const profile = saved.read("profile", undefined, series);
  if (profile.data.length === 0) throw damaged("profile");
  return {
    model: { periods, groups, stabiliser: { lows, bends, highs }, profile, units, phase: 0, ladders },
    context: {
      partners: saved.positions("partners", series, series * PARTNERS),
      slopes: saved.read("slopes", series * PARTNERS).data,
      levels,
      period: saved.positions("cycle", rows, 1)[0],
      phase: 0,
    },
    forest: saved.read("forest", undefined, TREE_LENGTH),
    limits,
  };
}

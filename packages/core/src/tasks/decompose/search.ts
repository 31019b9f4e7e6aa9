// The search of `clean`, held to one low-rank model, which comes back in the data's own units.
import { SavedReader } from "../../fill/estimators/saved.js";
import { survey } from "../../fill/survey.js";
import type { LossName } from "../../losses/names.js";
import type { ModelName } from "../../methods/by-name.js";
import type { ObservedCells } from "../../methods/options.js";
import { gridOf } from "../../methods/setup.js";
import { kindOf, type ModelOf } from "../../models/any-model.js";
import { tubeTransform } from "../../models/transforms.js";
import { tubal } from "../../models/tubal.js";
import { tucker } from "../../models/tucker.js";
import type { Run } from "../../run/run.js";
import { inferSchema } from "../../schema/infer/index.js";
import type { Fit } from "../../solvers/driver.js";
import { predict } from "../tile.js";

const READERS: { readonly [Name in ModelName]: (saved: SavedReader) => ModelOf<Name> } = {
  tucker: (saved) => tucker(saved.read("core", ...saved.shape.map(() => undefined)), saved.factors),
  tubal(saved) {
    const [left, right] = ["left", "right"].map((name) => saved.read(name, undefined, undefined, undefined));
    return tubal(left, right, tubeTransform(left.shape[0]));
  },
};

export async function search<Name extends ModelName>(
  cells: ObservedCells,
  asked: { readonly model: Name; readonly loss: LossName; readonly rank?: readonly number[] },
  run: Run,
): Promise<Pick<Fit<ModelOf<Name>>, "model" | "stopReason">> {
  const grid = gridOf(cells);
  const brief = { model: asked.model, loss: asked.loss, rank: asked.rank, method: "auto", lowRankOnly: true } as const;
  // Along entities nothing is interpolated, so the model stands alone.
  const schema = inferSchema(grid, { schema: { kind: "array", axes: grid.shape.map(() => ({ role: "entity" })) } });
  const { saved, problem, stopReason } = await predict(survey(grid, schema, run), brief, grid.shape, run);
  let model: ModelOf<Name> = READERS[asked.model](new SavedReader(saved));
  for (const [axis, units] of problem.scaling.units.entries()) model = kindOf(model).timesSlices(model, axis, units);
  return { model, stopReason };
}

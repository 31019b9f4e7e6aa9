// Which fit answers which request.

import { drawSample } from "../../arrays/sample.js";
import { sizeOf } from "../../arrays/shape.js";
import type { NdArray } from "../../arrays/types.js";
import { InputError } from "../../errors.js";
import { hasLink } from "../../losses/names.js";
import { fitByName } from "../../methods/by-name.js";
import { fitCp } from "../../methods/cp.js";
import { cpByName } from "../../methods/cp-by-name.js";
import { hooi } from "../../methods/hooi.js";
import type { ObservedCells } from "../../methods/options.js";
import { gridOf, typicalSize } from "../../methods/setup.js";
import { type AnyModel, kindOf } from "../../models/any-model.js";
import { cpAt } from "../../models/cp.js";
import { absoluteErrors, noiseLevel } from "../../noise/misfits.js";
import type { Run } from "../../run/run.js";
import type { Fit, Iterate } from "../../solvers/driver.js";
import { countOf } from "./cells.js";
import { searchCp } from "./cp-rank.js";
import type { Request } from "./options.js";
import { search } from "./search.js";
import { withinError } from "./within-error.js";

export interface Found extends Pick<Fit<AnyModel>, "model" | "stopReason"> {
  /** The positions of the outliers, if the fit settled them. */
  readonly outliers?: Float64Array;
}

const optionsOf = (request: Request, run: Run) => ({
  ...request,
  onIteration: ({ loss }: Iterate<AnyModel>): void => run.record(loss),
});

/** Misfits of less than this share of the data are too fine for float32. */
const FINE = 3e-3;

/** Noisy data is fitted in float32, where the backend has that. Other data goes on from there. */
async function automaticCp(cells: ObservedCells, request: Request, run: Run): Promise<Found> {
  const { rank, loss, tolerance, iterations } = request;
  const options = optionsOf(request, run);
  const start = rank ? undefined : await searchCp(cells, options, run);
  const asked = { ...options, start, rank: start ? kindOf(start).rank(start) : (rank ?? []) };
  run.begin("Fitting the components", 0.9);
  if (start || hasLink(loss) || tolerance !== undefined || iterations || run.fastBackend === run.backend)
    return fitCp(cells, asked);
  const rough = await fitCp(cells, { ...asked, backend: run.fastBackend });
  const sample = drawSample(gridOf(cells), countOf(cells), "few", run.random);
  const noise = noiseLevel(absoluteErrors(cpAt(rough.model, sample), sample.values), sample.values);
  return noise > FINE * typicalSize({ sample: sample.values }, 0.8)
    ? rough
    : fitCp(cells, { ...asked, start: rough.model });
}

/** With no method named. */
async function automatic(cells: ObservedCells, request: Request, run: Run): Promise<Found> {
  const { model, rank, loss } = request;
  if (model === "cp") return automaticCp(cells, request, run);
  const isWhole = (data: ObservedCells): data is NdArray => "data" in data && countOf(data) === sizeOf(data.shape);
  if (!(model === "tucker" && rank && loss === "squared" && isWhole(cells)))
    return search(cells, { model, rank, loss }, run);
  run.begin("Fitting by least squares", 0.9);
  return hooi(cells, rank, optionsOf(request, run));
}

/** A fit, and the losses of its iterations. Those of a search before a named method are left out. */
export async function fitOf(cells: ObservedCells, request: Request, run: Run): Promise<Found & { losses: number[] }> {
  const { method, error, loss } = request;
  const since = async (fit: () => Promise<Found>): Promise<Found & { losses: number[] }> => {
    const first = run.iterations;
    const found = await fit();
    request.signal?.throwIfAborted();
    return { ...found, losses: run.history.slice(first).map((step) => step.loss) };
  };
  if (error !== undefined) {
    if (!("data" in cells)) throw new InputError("error needs a whole array, not a list of cells; give a rank");
    return since(async () => ({ ...(await withinError(cells, error, request, run)), stopReason: "converged" }));
  }
  if (method === "auto") return since(() => automatic(cells, request, run));
  const searchedRank = async (): Promise<readonly number[]> => {
    const { model } = await automatic(
      cells,
      { ...request, loss: loss === "squared" || loss === "l1" ? "huber" : loss },
      run,
    );
    return kindOf(model).rank(model);
  };
  const rank = request.rank ?? (await searchedRank());
  run.begin(`Running ${method}`, 0.9);
  return since(() => fitByName(cells, { ...optionsOf(request, run), method, rank }, cpByName));
}

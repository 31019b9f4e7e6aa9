// An array too large for the estimators that cut no rank is given to them a tile at a time.

import { pick } from "../../arrays/grid.js";
import { arrayLike, isNarrow } from "../../arrays/permute.js";
import { sizeOf } from "../../arrays/shape.js";
import { combineSlices, countObserved } from "../../arrays/slices.js";
import { mean, median, sum } from "../../arrays/statistics.js";
import type { FloatArray, NumericArray } from "../../arrays/types.js";
import { copyShared, type Tile, tilesOf } from "../../blocks/tiles.js";
import { absoluteErrors } from "../../noise/misfits.js";
import { Run } from "../../run/run.js";
import type { Fit } from "../estimators/estimator.js";
import { errorRatio } from "../holdout/compare.js";
import { holdOut } from "../holdout/hold-out.js";
import { MOST_OPEN_CELLS } from "../holdout/problem.js";
import { cutScaling } from "../scaling.js";
import { survey } from "../survey.js";
import { type Blend, blend, isExact } from "./blend.js";

/** With fewer observed cells, a tile is left to the global model. */
const FEWEST_CELLS = 500;
/** The global model saw the cells that a tile holds out. If it follows its cells more than this, those cannot weigh it. */
const MOST_OPTIMISM = 1.1;
/** Among more tiles than this, two are tried first, and one has to cut the global model's error by this factor. */
const TRIAL = { from: 4, gain: 1.03 };

/** The model of the whole array, as the tiles meet it. */
export interface Global {
  readonly blend: Blend;
  /** How many times smaller its misfits are at the cells that it saw than at others. */
  readonly optimism: number;
}

/** Undefined if the brief allows no other model, or the global one leaves nothing to find. */
export function globalOf(blended: Blend, isOrdered: boolean): Global | undefined {
  const { problem, judging, expected } = blended;
  const { brief, loss, holdout } = problem;
  const isComplete = isExact(judging) || (judging.leaves === "noise" && !isOrdered);
  if (isComplete || brief.lowRankOnly || loss !== "huber" || holdout.values.length === 0) return undefined;
  const sample = problem.sample("many");
  const seen = median(absoluteErrors(pick(expected, sample.positions), sample.values));
  return { blend: blended, optimism: Math.max(1, median(absoluteErrors(judging.heldOut, holdout.values)) / seen || 1) };
}

export interface TileBlend extends Blend {
  readonly run: Run;
  /** The global model's held-out error over the blend's. */
  readonly gain: number;
}

/** `modelled` holds the global model's scaled values in the tile. It is one of the fits in the tile's blend. */
export async function blendTile(
  { blend: whole, optimism }: Global,
  tile: Tile,
  values: NumericArray,
  modelled: FloatArray,
  { options }: Run,
): Promise<TileBlend | undefined> {
  const grid = { shape: tile.shape, values };
  if (sum(countObserved(grid)[0]) < FEWEST_CELLS) return undefined;
  const run = new Run({ ...options, onProgress: undefined, coverage: undefined });
  run.expect(values.length);
  const { brief, scaling, loss } = whole.problem;
  const found = survey(grid, options.axes ?? [], run);
  const problem = holdOut(found, brief, run, { scaling: cutScaling(scaling, tile), loss });
  const { holdout } = problem;
  const { learned } = whole;
  const global: Fit = {
    name: whole.judging.name,
    learned,
    spansTime: true,
    heldOut: pick(modelled, holdout.positions).map(
      (value, n) => holdout.values[n] + optimism * (value - holdout.values[n]),
    ),
    finish: async () => ({ learned, expected: modelled.slice(), stopReason: "converged" }),
  };
  const blended = await blend(problem, run, optimism < MOST_OPTIMISM ? global : undefined);
  if (blended.stopReason === "diverged") return undefined;
  // A sensor that is off throughout the tile is known to the global model alone.
  const isKnown = combineSlices(grid, found.fillable, "product");
  for (let cell = 0; cell < values.length; cell++) if (!isKnown[cell]) blended.expected[cell] = modelled[cell];
  return { ...blended, run, gain: errorRatio(holdout, global.heldOut, blended.filling.heldOut) };
}

/** Tiles take far longer than a model of low rank. `gainsOf` tries some. */
export async function tilesPay(
  tiles: readonly Tile[],
  gainsOf: (tried: Tile[]) => Promise<ArrayLike<number>>,
): Promise<boolean> {
  if (tiles.length <= TRIAL.from) return true;
  const gains = await gainsOf([1, 2].map((third) => tiles[Math.floor((third * tiles.length) / 3)]));
  // A tile without enough cells has a gain of 0, and says nothing.
  return Math.max(...Array.from(gains)) > TRIAL.gain || sum(gains) === 0;
}

/** The mean of the tiles' shares. */
function meanShares(all: readonly Blend["shares"][]): Blend["shares"] {
  const names = [...new Set(all.flatMap((shares) => Object.keys(shares)))] as (keyof Blend["shares"])[];
  return Object.fromEntries(names.map((name) => [name, mean(all.map((shares) => shares[name] ?? 0))]));
}

/** For an array that is held whole: the blend with the tiles' values in place of the global model's, if they pay. */
export async function withTiles(blended: Blend, run: Run): Promise<Blend> {
  const { problem, expected } = blended;
  const { input, hints, ordered } = problem.survey;
  const global = !input.indices && input.values.length > MOST_OPEN_CELLS && globalOf(blended, ordered.includes(true));
  if (!global) return blended;
  const [whole, tiles] = [{ start: input.shape.map(() => 0), shape: input.shape }, tilesOf(input.shape, hints)];
  // The held-out cells stay hidden, so that they judge the tiles together.
  const given = isNarrow(input.values) ? new Float32Array(input.values) : new Float64Array(input.values);
  for (const position of problem.holdout.positions) given[position] = Number.NaN;
  const fit = (tile: Tile): Promise<TileBlend | undefined> => {
    const cut = (from: FloatArray): FloatArray => copyShared(from, whole, arrayLike(from, sizeOf(tile.shape)), tile);
    return blendTile(global, tile, cut(given), cut(expected), run);
  };
  run.begin("Fitting tiles", 0.9);
  const gainsOf = async ([first, second]: Tile[]): Promise<number[]> => [
    (await fit(first))?.gain ?? 0,
    (await fit(second))?.gain ?? 0,
  ];
  if (!(await tilesPay(tiles, gainsOf))) return blended;
  const [tiled, all] = [expected.slice(), [] as Blend["shares"][]];
  for (const tile of tiles) {
    const own = await fit(tile);
    if (own) copyShared(own.expected, tile, tiled, whole, tile.core);
    all.push((own ?? blended).shares);
    await run.step();
  }
  const [heldOut, shares] = [pick(tiled, problem.holdout.positions), meanShares(all)];
  const fitted = { ...blended.judging, heldOut, leaves: undefined };
  return { ...blended, expected: tiled, judging: fitted, filling: fitted, shares };
}

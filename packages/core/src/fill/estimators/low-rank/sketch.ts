// The rank shows in a block of a large array, and once the other factors are known each slice needs only a few of its
// cells. The CUR methods of robust PCA rest on the same fact (Cai, Hamm, Huang, Li and Wang 2021).

import { copyBlock, type GridValues, hide, type Sample, sampleAt } from "../../../arrays/grid.js";
import { arrayLike } from "../../../arrays/permute.js";
import type { Random } from "../../../arrays/random.js";
import { drawPositions } from "../../../arrays/sample.js";
import { range, sizeOf, stridesOf } from "../../../arrays/shape.js";
import { countObserved } from "../../../arrays/slices.js";
import { sum } from "../../../arrays/statistics.js";
import type { FloatArray, Shape } from "../../../arrays/types.js";
import { principalAxes, type TuckerModel } from "../../../models/tucker.js";
import type { Run } from "../../../run/run.js";
import { NO_GAPS } from "../../holdout/gaps.js";
import type { Problem } from "../../holdout/problem.js";
import { withContest } from "./contest.js";
import { backendFor, finalGoal } from "./exact.js";
import type { LowRankModel } from "./expand.js";
import { fitSlices, solveExactly } from "./extend.js";
import { judge } from "./fit.js";
import { polish } from "./repair.js";
import type { SearchResult } from "./search.js";

/** The block has about so many observed cells, and so many of them judge the fits. It shows a rank well below its side. */
const BLOCK = { cells: 80_000, judged: 3000, slicesPerRank: 8 };
/** The slices are solved from at most this share of the array. More would cost as much as fitting all of it. */
const MOST_READ = 0.35;
const FEWEST_FRAMES = 64;

/** For each axis, the slices that a block has. */
type Slices = readonly (readonly number[])[];

export interface Sketch {
  readonly slices: Slices;
  readonly block: Problem;
  /** Whether solving the slices against the block is cheaper than a search on the whole array. */
  readonly isWorthSolving: boolean;
}

/** The longest axes are cut first. */
function blockShape(shape: Shape, cells: number): Shape {
  let side = Math.max(...shape);
  while (sizeOf(shape.map((length) => Math.min(length, side))) > cells && side > 1) side = Math.floor(0.95 * side);
  return shape.map((length) => Math.min(length, side));
}

/** A video's few patterns show in a quarter of its frames, so its many pixels are solved from no more. */
function framesByPixels([frames, pixels]: Shape, cells: number): Shape {
  const kept = Math.min(frames, Math.max(FEWEST_FRAMES, Math.floor(frames / 4)), Math.floor(Math.sqrt(cells)));
  return [kept, Math.min(pixels, Math.floor(cells / kept))];
}

function cut({ shape, values }: GridValues<FloatArray>, slices: Slices): GridValues<FloatArray> {
  const [strides, last] = [stridesOf(shape), slices[slices.length - 1]];
  const starts = slices
    .slice(0, -1)
    .reduce((outer, along, axis) => outer.flatMap((start) => along.map((slice) => start + slice * strides[axis])), [0]);
  const cells = arrayLike(values, starts.length * last.length);
  copyBlock(cells, values, starts, last);
  return { shape: slices.map(({ length }) => length), values: cells };
}

const judgedIn = (grid: GridValues, share: number, random: Random): Sample =>
  sampleAt(grid, drawPositions(grid.values, BLOCK.judged / (share * grid.values.length), random));

const observedShare = ({ grid, counts }: Problem): number => sum(counts[0]) / grid.values.length;

/** Undefined unless a Tucker model is to follow a dense array of many times a block's size, without wide gaps. */
export function sketchOf(problem: Problem, random: Random): Sketch | undefined {
  const [{ grid, options, holdout: hidden }, share] = [problem, observedShare(problem)];
  const isPlain = problem.loss === "huber" && options.model !== "tubal" && !hidden.gaps.areWide;
  if (grid.indices || !isPlain || MOST_READ * share * grid.values.length < 2 * BLOCK.cells) return undefined;
  const sides = options.isCoarse
    ? framesByPixels(grid.shape, BLOCK.cells / share)
    : blockShape(grid.shape, BLOCK.cells / share);
  const isTooSmall = (count: number, axis: number): boolean =>
    sides[axis] < Math.min(grid.shape[axis], BLOCK.slicesPerRank * count);
  if (options.rank?.some(isTooSmall)) return undefined;
  // One slice at random from each of so many equal stretches.
  const slices = sides.map((side, axis) =>
    range(side).map((n) => {
      const [first, end] = [n, n + 1].map((border) => Math.floor((border * grid.shape[axis]) / side));
      return first + random.integer(end - first);
    }),
  );
  const block = cut(grid, slices);
  const [counts, judged] = [countObserved(block), judgedIn(block, share, random)];
  hide(block.values, judged.positions);
  const holdout = { ...judged, inGap: new Uint8Array(judged.values.length), gaps: NO_GAPS, gapShare: 0 };
  const read = sum(
    sides.map((side, axis) => (side < grid.shape[axis] ? (sizeOf(sides) / side) * grid.shape[axis] : 0)),
  );
  return {
    slices,
    block: { ...problem, grid: block, holdout, counts, timeAxes: [] },
    isWorthSolving: read < MOST_READ * grid.values.length,
  };
}

/** The model of the whole array, from that of its block. `solve` gets all slices of an axis, cut to the block along the others. */
async function withAllSlices(
  { grid }: Problem,
  { slices }: Sketch,
  ofBlock: LowRankModel,
  solve: (strip: Problem["grid"], axis: number) => Promise<LowRankModel | undefined>,
): Promise<TuckerModel | undefined> {
  const { model } = principalAxes(ofBlock as TuckerModel);
  const factors = [...model.factors];
  for (const [axis, length] of grid.shape.entries()) {
    if (slices[axis].length === length) continue;
    const solved = await solve(cut(grid, slices.with(axis, range(length))), axis);
    if (!solved) return undefined;
    factors[axis] = (solved as TuckerModel).factors[axis];
  }
  return { ...model, factors };
}

/** The last digits are found on the block and the strips too, so that the whole array has only to be checked. */
async function exactStart(
  run: Run,
  problem: Problem,
  sketch: Sketch,
  search: SearchResult<LowRankModel>,
): Promise<TuckerModel | undefined> {
  const backend = backendFor(run, search);
  const goal = finalGoal(run, backend);
  const { model: saved, noise } = await withContest(backend, sketch.block, "tucker", async (contest) =>
    polish(run, contest, await judge(contest, search.model), goal),
  );
  const target = Math.max(noise, goal.target);
  return withAllSlices(problem, sketch, saved, (strip, axis) =>
    solveExactly(run, backend, strip, { saved, axis, target }),
  );
}

/** A start for the search on all cells, from the search on the block. */
export async function sketchedStart(
  run: Run,
  problem: Problem,
  sketch: Sketch,
  search: SearchResult<LowRankModel>,
): Promise<TuckerModel | undefined> {
  const { model: saved, noise, outcome } = search;
  const exact = outcome === "exact" && !problem.options.isCoarse && (await exactStart(run, problem, sketch, search));
  if (exact) return exact;
  return withAllSlices(problem, sketch, saved, async (grid, axis) => {
    const judged = judgedIn(grid, observedShare(problem), run.random);
    return (await fitSlices(run, run.fastBackend, { ...problem, grid }, judged, { saved, axis, noise })).model;
  });
}

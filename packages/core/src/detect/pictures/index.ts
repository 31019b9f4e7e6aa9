// The detector for pictures, clips, cubes, volumes and maps: first groups of cells, and then single ones.

import type { GridValues } from "../../arrays/grid.js";
import { cellsWhere, evenlySpread, pick, withHoles } from "../../arrays/grid.js";
import { countObserved } from "../../arrays/slices.js";
import { extremesOf, mean, median, quantile, sum } from "../../arrays/statistics.js";
import { CORE_CELLS, tilesOf, wholeBox } from "../../blocks/tiles.js";
import type { Run } from "../../run/run.js";
import type { BoundSchema } from "../../schema/bound.js";
import { axesWith, planeAxes } from "../../schema/bound.js";
import { indicesAt } from "../../schema/names.js";
import type { Candidate, Detector } from "../candidates.js";
import type { WrongCells } from "./cells.js";
import { findWrongCells } from "./cells.js";
import type { Group } from "./groups.js";
import { findWrongGroups } from "./groups.js";
import { findPatches } from "./patches.js";
import { regionsOf } from "./regions.js";
import type { Stack } from "./stack.js";
import { forEachWindow, stackOf } from "./stack.js";

/** With more holes than this, neighbours say too little, and the fit is the better judge. */
const MOST_HOLES = 0.6;
const SHORTEST_SIDE = 8;
/** No excess finer than this share of the range counts. */
const FINEST = 0.001;
/** More groups than this share of a kind are a pattern in the picture, such as a grid. */
const MOST_GROUPED = 0.3;
/** Wrong cells make an event for each region up to this many cells, and else one for all. */
const MOST_IN_REGIONS = 5000;
/** Hits leave no longer track. A longer line of sharp cells was drawn. */
const LONGEST_TRACK = 48;
/** Above this share, wrong cells that mostly touch each other are the picture's own strokes and texture. */
const CLUMPED = { share: 0.01, touching: 0.35 };
/** A value that lies this share of the range apart from all others marks a cell as lost, unless it fills windows of this reach. */
const MARKER = { apart: 0.05, reach: 3 };

/** A picture of a stack that is this like its neighbours is only brighter or darker, and one this unlike them is lost. */
const LIKENESS = { same: 0.9, lost: 0.3 };

const withoutReplaced = (grid: GridValues, candidates: readonly Candidate[]): GridValues =>
  withHoles(
    grid,
    candidates.flatMap(({ action, cells }) => (action === "kept" ? [] : [cells])),
  );

/** The largest first, since each would show in the tests of those after it. */
function findGroups(grid: GridValues, schema: BoundSchema, plane: readonly number[], sensitivity: number): Candidate[] {
  const sample = pick(grid.values, evenlySpread(grid.values.length, 9973)).filter(Number.isFinite);
  const finest = FINEST * (quantile(sample, 0.99) - quantile(sample, 0.01));
  const found: Candidate[] = [];
  const add = (find: (rest: GridValues) => Group[], isSure = (_: Group): boolean => true): void => {
    const groups = find(withoutReplaced(grid, found));
    const isPattern = sum(groups.map(({ cells }) => cells.length)) > MOST_GROUPED * grid.values.length;
    for (const group of groups)
      found.push({
        ...group,
        action: isSure(group) && !isPattern ? "replaced" : "kept",
        by: "lowrank",
        isRegion: true,
      });
  };
  for (const axis of axesWith(schema, "time", "band", "space").filter((other) => !plane.includes(other))) {
    const isTime = schema.axes[axis].role === "time";
    // One band or slice may well show what those beside it do not.
    add(
      (rest) =>
        findWrongGroups(rest, plane, axis, finest, sensitivity).filter(
          ({ kind, likeness }) => likeness < (isTime || kind === "noise" ? LIKENESS.same : LIKENESS.lost),
        ),
      ({ likeness }) => isTime || Math.abs(likeness) < LIKENESS.lost,
    );
    // In a clip, such a patch is something that flew past.
    if (isTime && schema.kind === "maps") add((rest) => findPatches(rest, plane, axis, sensitivity));
  }
  for (const [along, across] of [plane, plane.toReversed()])
    add((rest) => findWrongGroups(rest, [along], across, finest, sensitivity));
  return found;
}

/** The cells that hold a value which marks them as lost, as the zeros of a depth map do. */
function markedCells(stack: Stack, { population, extent }: WrongCells): Uint8Array {
  const { values, colours } = stack;
  const isMarked = new Uint8Array(values.length);
  const gap = MARKER.apart * (extent.highest - extent.lowest);
  const markers = [...population.spikes.keys()].filter((spike) =>
    values.every((value) => value === spike || !(Math.abs(value - spike) < gap)),
  );
  for (const marker of markers) {
    for (let cell = 0; cell < values.length; cell++) if (values[cell] === marker) isMarked[cell] = 1;
    forEachWindow(stack, MARKER.reach, (pixel, window, count) => {
      for (let colour = 0; colour < colours; colour++) {
        if (values[pixel * colours + colour] !== marker) continue;
        // A black background may be strewn with salt.
        const near = window.subarray(0, count);
        if (!near.every((other) => markers.includes(values[other * colours + colour]))) continue;
        const same = near.filter((other) => values[other * colours + colour] === marker);
        if (2 * same.length > count) for (const other of same) isMarked[other * colours + colour] = 0;
      }
    });
  }
  return isMarked;
}

/** By how much more often a wrong pixel's neighbours are wrong than any pixel is. */
function clumping(stack: Stack, chances: Float32Array): number {
  const { colours } = stack;
  let [wrong, touching, neighbours] = [0, 0, 0];
  forEachWindow(stack, 1, (pixel, window, count) => {
    if (chances[pixel * colours] <= 0.5) return;
    wrong++;
    neighbours += count - 1;
    for (let n = 0; n < count; n++) touching += +(window[n] !== pixel && chances[window[n] * colours] > 0.5);
  });
  return touching / neighbours - (wrong * colours) / chances.length;
}

interface Hits {
  readonly cells: number[];
  readonly chances: number[];
  readonly scores: number[];
  /** How many more cells look wrong, but are left. */
  left: number;
}

async function findHits(grid: GridValues, schema: BoundSchema, run: Run): Promise<Hits> {
  const hits: Hits = { cells: [], chances: [], scores: [], left: 0 };
  const indicesOf = indicesAt(grid);
  const tiles = tilesOf(grid.shape, []);
  for (const tile of grid.values.length > 2 * CORE_CELLS
    ? tiles
    : [{ ...wholeBox(grid.shape), core: wholeBox(grid.shape) }]) {
    const { stack, locate } = stackOf(grid, schema, tile);
    let found = await findWrongCells(stack, run);
    if (!found) continue;
    const isMarked = markedCells(stack, found);
    if (isMarked.includes(1))
      found =
        (await findWrongCells(
          { ...stack, values: stack.values.map((value, cell) => (isMarked[cell] ? Number.NaN : value)) },
          run,
        )) ?? found;
    const { chances, expected, scales } = found;
    const wrong = cellsWhere(chances.length, (cell) => chances[cell] > 0.5);
    const isOwnDetail = wrong.length > CLUMPED.share * chances.length && clumping(stack, chances) > CLUMPED.touching;
    if (isOwnDetail) hits.left += wrong.length;
    const { start, shape } = tile.core;
    for (const cell of cellsWhere(
      chances.length,
      (some) => isMarked[some] === 1 || (!isOwnDetail && chances[some] > 0.5),
    )) {
      const position = locate(cell);
      if (
        tile.core !== tile &&
        !indicesOf(position).every((index, axis) => index >= start[axis] && index < start[axis] + shape[axis])
      )
        continue;
      hits.cells.push(position);
      hits.chances.push(isMarked[cell] || chances[cell]);
      hits.scores.push(Math.abs(stack.values[cell] - expected[cell]) / scales[Math.floor(cell / stack.colours)] || 0);
    }
  }
  return hits;
}

export const scanPictures: Detector = async (grid, schema, run) => {
  const plane = planeAxes(schema);
  const isTooSmall = !plane || plane.some((axis) => grid.shape[axis] < SHORTEST_SIDE);
  if (isTooSmall || sum(countObserved(grid)[0]) < (1 - MOST_HOLES) * grid.values.length) return undefined;
  run.begin("Looking for wrong cells", 0.2);
  const groups = findGroups(grid, schema, plane, run.options.sensitivity ?? 1);
  const hits = await findHits(withoutReplaced(grid, groups), schema, run);
  const all = Float64Array.from(hits.cells).sort();
  const common = { kind: "spike", by: "lowrank", isRegion: true } as const;
  const places = all.length > MOST_IN_REGIONS ? undefined : new Map(hits.cells.map((cell, n) => [cell, n]));
  const touching = [...plane, ...axesWith(schema, "colour")];
  const singles = places
    ? regionsOf(grid.shape, touching, all).map((cells): Candidate => {
        const own = cells.map((cell) => places.get(cell) as number);
        const isDrawn =
          cells.length > LONGEST_TRACK * (grid.shape[touching[2]] ?? 1) &&
          all.length < CLUMPED.share * grid.values.length;
        return {
          ...common,
          cells,
          action: isDrawn ? "kept" : "replaced",
          score: median(pick(hits.scores, own)),
          probability: mean(pick(hits.chances, own)),
        };
      })
    : [
        {
          ...common,
          cells: all,
          action: "replaced",
          score: median(hits.scores),
          probability: mean(hits.chances),
        } as const,
      ];
  const candidates = [...groups, ...singles].sort((a, b) => +(a.action === "kept") - +(b.action === "kept"));
  const left = hits.left + sum(candidates.map(({ action, cells }) => (action === "kept" ? cells.length : 0)));
  if (left > CLUMPED.share * grid.values.length)
    run.warn(
      "damage-left",
      `${((100 * left) / grid.values.length).toFixed(1)}% of the cells look wrong, but lie together as a picture's own lines and patterns do, so they stay. If they are damage, mark them with --mask.`,
    );
  return { candidates, extent: extremesOf(withoutReplaced(grid, candidates).values) };
};

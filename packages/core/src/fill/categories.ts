// Fills columns of categories from the other columns of their rows: for each class, boosted trees on its indicator.
import { Random } from "../arrays/random.js";
import { range } from "../arrays/shape.js";
import { mean, sum } from "../arrays/statistics.js";
import { takeSlices, zeros } from "../arrays/tensor.js";
import type { NdArray, Tensor } from "../arrays/types.js";
import { binned, boost } from "./estimators/boosting.js";
import { type Forest, predictForest, TREE_LENGTH } from "./estimators/forest.js";
import { type SavedArrays, SavedReader } from "./estimators/saved.js";

/** Each row's class, counted from 0, or −1 at a hole. */
export interface CategoryCodes {
  readonly classes: number;
  readonly codes: Int32Array;
}

/** What gives the classes of each column's holes. */
export interface CategoryModel {
  /** All that it takes to make it again. */
  readonly arrays: Readonly<Record<string, NdArray>>;
  /** For each column: the share of held-out rows that it gets right, and that the commonest class does. */
  readonly accuracies: readonly { readonly own: number; readonly commonest: number }[];
  /**
   * Each column's codes with the likeliest class at its holes or, with a seed, one that is drawn by its chance. A row
   * that holds nothing else keeps its holes.
   */
  fill(numbers: NdArray, columns: readonly CategoryCodes[], seed?: number): Int32Array[];
}

/** So soft a loss is the squared one, under which an indicator's fit is its chance. */
const BOOSTING = { rate: 0.15, softness: 1e3, prior: 5, rows: 2000, columns: 40, slopes: 0 };
const TREE_COUNTS = [0, 5, 10, 20, 40, 80];
const HELD_OUT = 0.2;
const MOST_ROWS = 20_000;
/** A hole among the numbers is to the trees a value below all others. */
const HOLE = -Number.MAX_VALUE;

/** For some rows: the numbers, and an indicator for each class of the other columns. */
function featuresOf({ data, shape }: NdArray, others: readonly CategoryCodes[], rows: readonly number[]): Tensor {
  const [own, width] = [shape[1], shape[1] + sum(others.map(({ classes }) => classes))];
  const features = zeros([rows.length, width]);
  for (const [n, row] of rows.entries()) {
    let at = n * width;
    for (const value of data.subarray(row * own, (row + 1) * own))
      features.data[at++] = Number.isFinite(value) ? value : HOLE;
    for (const { classes, codes } of others) {
      if (codes[row] >= 0) features.data[at + codes[row]] = 1;
      at += classes;
    }
  }
  return features;
}

interface Classifier {
  /** Each class's share of the rows, and the trees for what a row adds to it. */
  readonly shares: Float64Array;
  readonly forests: readonly Forest[];
}

function train(
  features: Tensor,
  labels: readonly number[],
  classes: number,
  trees: number,
  random: Random,
): Classifier {
  const indicators = range(classes).map((own) => Float64Array.from(labels, (label) => Number(label === own)));
  const shares = Float64Array.from(indicators, (indicator) => mean(indicator) || 0);
  const table = binned(features);
  const forests = indicators.map((indicator, own) =>
    boost({ features: table, targets: indicator.map((value) => value - shares[own]) }, { ...BOOSTING, trees }, random),
  );
  return { shares, forests };
}

/** For each row, each class's chance by the first so many trees. */
function chancesOf({ shares, forests }: Classifier, features: Tensor, trees = forests[0].shape[0]): Float64Array[] {
  const added = forests.map((forest) => predictForest(takeSlices(forest, 0, 0, trees), features));
  return range(features.shape[0]).map((row) => {
    const chances = shares.map((share, own) => Math.max(0, share + added[own][row]));
    const total = sum(chances);
    return total > 0 ? chances.map((chance) => chance / total) : shares;
  });
}

const likeliest = (chances: Float64Array): number => chances.indexOf(Math.max(...chances));

function drawn(chances: Float64Array, random: Random): number {
  let rest = random.uniform();
  const own = chances.findIndex((chance) => {
    rest -= chance;
    return rest < 0;
  });
  return own < 0 ? likeliest(chances) : own;
}

/** The number of trees is the one with the best Brier score on held-out rows. */
function fitColumn(numbers: NdArray, columns: readonly CategoryCodes[], at: number, random: Random): SavedArrays {
  const [{ classes, codes }, others] = [columns[at], columns.toSpliced(at, 1)];
  const labelled = range(codes.length).filter((row) => codes[row] >= 0);
  const known = labelled.filter(() => random.uniform() * labelled.length < MOST_ROWS);
  const isHeld = known.map(() => random.uniform() < HELD_OUT);
  const [held, seen] = [true, false].map((side) => known.filter((_, n) => isHeld[n] === side));
  const trained = (rows: readonly number[], trees: number): Classifier =>
    train(
      featuresOf(numbers, others, rows),
      rows.map((row) => codes[row]),
      classes,
      rows.length > 0 ? trees : 0,
      random,
    );
  const [trial, features] = [trained(seen, Math.max(...TREE_COUNTS)), featuresOf(numbers, others, held)];
  const tried = TREE_COUNTS.map((trees) => {
    const chances = chancesOf(trial, features, trees);
    const brier = sum(
      chances.map((row, n) => sum(row.map((chance, own) => (chance - Number(own === codes[held[n]])) ** 2))),
    );
    return { trees, brier, accuracy: mean(chances.map((row, n) => Number(likeliest(row) === codes[held[n]]))) || 0 };
  });
  const best = tried.reduce((holder, other) => (other.brier < holder.brier ? other : holder));
  const { shares, forests } = trained(known, best.trees);
  return {
    [`category_${at}_shares`]: { data: shares, shape: [classes] },
    [`category_${at}_accuracy`]: { data: Float64Array.of(best.accuracy, tried[0].accuracy), shape: [2] },
    [`category_${at}_trees`]: {
      data: Float64Array.from(forests.flatMap(({ data }) => [...data])),
      shape: [classes, best.trees, TREE_LENGTH],
    },
  };
}

/**
 * Learns columns of categories from the numbers in their rows, as rows x columns, and from each other. With `arrays`
 * of an earlier model, whose columns and classes these are, nothing is learned.
 */
export function categoryModel(
  numbers: NdArray,
  columns: readonly CategoryCodes[],
  options: { readonly seed?: number; readonly arrays?: CategoryModel["arrays"] } = {},
): CategoryModel {
  const random = new Random(options.seed);
  const arrays =
    options.arrays ?? Object.assign({}, ...columns.map((_, at) => fitColumn(numbers, columns, at, random)));
  const saved = new SavedReader(arrays);
  const classifiers = columns.map(({ classes }, at): Classifier => {
    const trees = saved.read(`category_${at}_trees`, classes, undefined, TREE_LENGTH);
    const forests = range(classes).map((own) => ({
      ...takeSlices(trees, 0, own, own + 1),
      shape: trees.shape.slice(1),
    }));
    return { shares: saved.read(`category_${at}_shares`, classes).data, forests };
  });
  return {
    arrays,
    accuracies: columns
      .map((_, at) => saved.read(`category_${at}_accuracy`, 2).data)
      .map(([own, commonest]) => ({ own, commonest })),
    fill(values, given, seed) {
      const [width, source] = [values.shape[1], new Random(seed)];
      const holdsAny = (row: number): boolean =>
        values.data.subarray(row * width, (row + 1) * width).some(Number.isFinite) ||
        given.some(({ codes }) => codes[row] >= 0);
      return given.map(({ classes, codes }, at) => {
        const holes = range(codes.length).filter((row) => classes > 0 && codes[row] < 0 && holdsAny(row));
        const filled = codes.slice();
        const chances =
          holes.length > 0 ? chancesOf(classifiers[at], featuresOf(values, given.toSpliced(at, 1), holes)) : [];
        for (const [n, row] of holes.entries())
          filled[row] = seed === undefined ? likeliest(chances[n]) : drawn(chances[n], source);
        return filled;
      });
    },
  };
}

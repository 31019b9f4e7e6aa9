// Gradient boosting under a softened absolute loss. A tree may multiply a feature, and then its leaves are slopes:
// it learns when to lean on that feature, which constant leaves would need many trees for.

import { trusted } from "../../arrays/loops.js";
import { nextUniform, type Random, stateOf } from "../../arrays/random.js";
import { range } from "../../arrays/shape.js";
import { inOrder } from "../../arrays/sorting.js";
import { zeros } from "../../arrays/tensor.js";
import type { Tensor } from "../../arrays/types.js";
import { helper, loop, parallelLoop } from "../../loops/index.js";
import { DEPTH, type Forest, LEAVES, TREE_LENGTH } from "./forest.js";

/** Rows of features, each with its bin among its own column's values. */
export interface Binned extends Tensor {
  readonly bins: Uint8Array;
  /** For each feature, the highest value of each bin. */
  readonly edges: Float64Array;
}

export interface Examples {
  readonly features: Binned;
  /** The row of each example, if not all rows are. */
  readonly rows?: Int32Array;
  /** A feature that no tree may use. */
  readonly excluded?: number;
  readonly targets: Float64Array;
  readonly weights?: Float64Array;
}

export interface BoostingOptions {
  readonly trees: number;
  readonly rate: number;
  /** The loss is quadratic up to this share of the mean error. */
  readonly softness: number;
  /** A leaf is drawn to zero as if by so many examples. */
  readonly prior: number;
  /** The examples and features that one tree sees, at most. */
  readonly rows: number;
  readonly columns: number;
  /** The first so many features may be multiplied. */
  readonly slopes: number;
}

const BINS = 32;
const BINNED_SAMPLE = 500;

export function binned({ data, shape }: Tensor): Binned {
  const [count, width] = shape;
  const [edges, sorted] = [new Float64Array(BINS * width), new Float64Array(Math.min(count, BINNED_SAMPLE))];
  for (let feature = 0; feature < width; feature++) {
    for (let n = 0; n < sorted.length; n++) sorted[n] = data[Math.floor((n * count) / sorted.length) * width + feature];
    inOrder(sorted);
    for (let bin = 1; bin <= BINS; bin++)
      edges[BINS * feature + bin - 1] =
        bin < BINS ? sorted[Math.floor((bin * sorted.length) / BINS)] : Number.MAX_VALUE;
  }
  const bins = new Uint8Array(data.length);
  findBins(Math.ceil(count / TASK_ROWS), bins, data, edges, width);
  return { data, shape, bins, edges };
}

const TASK_ROWS = 2048;

const findBins = parallelLoop(
  (task: number, bins: Uint8Array, data: Float64Array, edges: Float64Array, width: number): void => {
    for (let cell = task * TASK_ROWS * width; cell < Math.min(bins.length, (task + 1) * TASK_ROWS * width); )
      for (let first = 0; first < edges.length; first += BINS, cell++) {
        let bin = 0;
        for (let step = BINS >> 1; step > 0; step >>= 1) bin += step & -(edges[first + bin + step - 1] < data[cell]);
        bins[cell] = bin;
      }
  },
  () => [BINS, TASK_ROWS],
);

/** The examples that one tree is grown on. Nodes are numbered as in a forest. */
interface Growth {
  readonly binned: Binned;
  /** The features that the tree may use. */
  readonly chosen: Int32Array;
  /** Each example's first cell, its node, and its pull and stiffness. */
  readonly starts: Int32Array;
  readonly nodes: Uint8Array;
  readonly forces: Float64Array;
  /** Each node's feature, the highest bin that goes left, and its examples. */
  readonly features: Int32Array;
  readonly limits: Int32Array;
  readonly counts: Int32Array;
  /** The forces summed by node, chosen feature and bin. */
  readonly sums: Float64Array;
}

/** Of two siblings only the smaller is summed, since the other is what it leaves of their parent. */
const tally = helper(
  ({ binned: { bins }, chosen, starts, nodes, forces, counts, sums }: Growth, level: number): void => {
    const span = 2 * BINS * chosen.length;
    let summed = level === 1 ? 0b10 : 0;
    for (let node = level; node < 2 * level && level > 1; node += 2)
      summed |= 1 << (node + +(counts[node + 1] < counts[node]));
    sums.fill(0, level * span, 2 * level * span);
    for (let n = 0; n < starts.length; n++) {
      if (!((summed >> nodes[n]) & 1)) continue;
      const pull = forces[2 * n];
      const stiffness = forces[2 * n + 1];
      const start = starts[n];
      for (let k = 0, at = span * nodes[n]; k < chosen.length; k++, at += 2 * BINS) {
        const slot = trusted(at + 2 * bins[trusted(start + chosen[k])]);
        sums[slot] += pull;
        sums[slot + 1] += stiffness;
      }
    }
    for (let node = level; node < 2 * level; node++) {
      if ((summed >> node) & 1) continue;
      for (let n = 0, own = node * span, parent = (node >> 1) * span, sibling = (node ^ 1) * span; n < span; n++)
        sums[own + n] = sums[parent + n] - sums[sibling + n];
    }
  },
  () => [BINS, trusted],
);

/** Gives a node its best cut. Returns what that gains, and the Newton step on either side. */
const cut = helper(
  (
    { chosen, features, limits, sums }: Growth,
    node: number,
    prior: number,
  ): [gain: number, left: number, right: number] => {
    let at = node * 2 * BINS * chosen.length;
    let pull = 0;
    let stiffness = 0;
    for (let bin = 0; bin < BINS; bin++) {
      pull += sums[at + 2 * bin];
      stiffness += sums[at + 2 * bin + 1];
    }
    let most = -1;
    let leftStep = 0;
    let rightStep = 0;
    for (let k = 0; k < chosen.length; k++)
      for (let bin = 0, leftPull = 0, leftStiffness = 0; bin < BINS; bin++, at += 2) {
        if (sums[at + 1] === 0 && most >= 0) continue;
        leftPull += sums[at];
        leftStiffness += sums[at + 1];
        const left = leftPull / (leftStiffness + prior);
        const right = (pull - leftPull) / (stiffness - leftStiffness + prior);
        const gain = left * leftPull + right * (pull - leftPull);
        if (gain <= most) continue;
        most = gain;
        features[node] = chosen[k];
        limits[node] = bin;
        leftStep = left;
        rightStep = right;
      }
    return [most, leftStep, rightStep];
  },
  () => [BINS],
);

const childOf = helper(
  ({ binned: { bins }, features, limits }: Growth, node: number, start: number): number =>
    2 * node + +(bins[trusted(start + features[node])] > limits[node]),
  () => [trusted],
);

const descend = helper(
  (growth: Growth): void => {
    const { starts, nodes, counts } = growth;
    counts.fill(0);
    for (let n = 0; n < nodes.length; n++) {
      nodes[n] = childOf(growth, nodes[n], starts[n]);
      counts[nodes[n]]++;
    }
  },
  () => [childOf],
);

/** Writes the nodes and leaves of a tree, and returns what its last cuts gain. */
const grow = loop(
  (growth: Growth, tree: Float64Array, prior: number, rate: number): number => {
    const { features, limits } = growth;
    let total = 0;
    growth.nodes.fill(1);
    for (let level = 1; level < LEAVES; level *= 2) {
      if (level > 1) descend(growth);
      tally(growth, level);
      total = 0;
      for (let node = level; node < 2 * level; node++) {
        const [gain, left, right] = cut(growth, node, prior);
        total += gain;
        tree[2 * node] = features[node];
        tree[2 * node + 1] = growth.binned.edges[BINS * features[node] + limits[node]];
        tree[2 * (LEAVES + node - level)] = rate * left;
        tree[2 * (LEAVES + node - level) + 1] = rate * right;
      }
    }
    return total;
  },
  () => [BINS, LEAVES, cut, descend, tally],
);

/** Takes the values of the tree that was just grown off the misfits of the examples that start at these cells. */
const takeOff = parallelLoop(
  (task: number, growth: Growth, tree: Float64Array, misfits: Float64Array, starts: Int32Array): void => {
    const slope = tree[0] | 0;
    for (let n = task * TASK_ROWS; n < Math.min(starts.length, (task + 1) * TASK_ROWS); n++) {
      const start = starts[n];
      let node = 1;
      for (let level = 0; level < DEPTH; level++) node = childOf(growth, node, start);
      misfits[n] -= slope < 0 ? tree[LEAVES + node] : tree[LEAVES + node] * growth.binned.data[start + slope];
    }
  },
  () => [DEPTH, LEAVES, TASK_ROWS, childOf],
);

/** One example from each of so many equal stretches, and their mean misfit. */
const drawExamples = loop(
  (drawn: Int32Array, misfits: Float64Array, state: Int32Array): number => {
    const share = misfits.length / drawn.length;
    let total = 0;
    for (let n = 0; n < drawn.length; n++) {
      drawn[n] = share === 1 ? n : Math.floor((n + nextUniform(state)) * share);
      total += Math.abs(misfits[drawn[n]]);
    }
    return total / drawn.length;
  },
  () => [nextUniform],
);

/** All examples, by their first cells. */
interface Pool {
  readonly starts: Int32Array;
  readonly misfits: Float64Array;
  readonly weights?: Float64Array;
}

/** Hands the drawn examples to the tree, and returns their mean stiffness. */
const enter = loop(
  (growth: Growth, { starts, misfits, weights }: Pool, drawn: Int32Array, slope: number, softness: number): number => {
    let total = 0;
    for (let n = 0; n < drawn.length; n++) {
      const example = drawn[n];
      const factor = slope < 0 ? 1 : growth.binned.data[starts[example] + slope];
      const weight = (factor * (weights ? weights[example] : 1)) / (Math.abs(misfits[example]) + softness);
      growth.starts[n] = starts[example];
      growth.forces[2 * n] = weight * misfits[example];
      growth.forces[2 * n + 1] = weight * factor;
      total += weight * factor;
    }
    return total / drawn.length;
  },
);

export function boost(examples: Examples, options: BoostingOptions, random: Random): Forest {
  const { features, rows, excluded, targets, weights } = examples;
  const [misfits, width] = [targets.slice(), features.shape[1]];
  const starts = new Int32Array(targets.length);
  for (let n = 0; n < starts.length; n++) starts[n] = width * (rows ? rows[n] : n);
  const order = Int32Array.from(range(width).filter((feature) => feature !== excluded));
  const [chosen, drawn] = [order.subarray(0, options.columns), new Int32Array(Math.min(starts.length, options.rows))];
  const forest = zeros([options.trees, TREE_LENGTH]);
  const growth = Object.freeze({
    binned: features,
    chosen,
    starts: new Int32Array(drawn.length),
    nodes: new Uint8Array(drawn.length),
    forces: new Float64Array(2 * drawn.length),
    features: new Int32Array(LEAVES),
    limits: new Int32Array(LEAVES),
    counts: new Int32Array(LEAVES),
    sums: new Float64Array(2 * BINS * chosen.length * LEAVES),
  });
  // Each tree multiplies what gained the most when it was last tried.
  const gains = new Float64Array(options.slopes + 1).fill(Number.POSITIVE_INFINITY);
  for (let turn = 0; turn < options.trees; turn++) {
    const tree = forest.data.subarray(turn * TREE_LENGTH, (turn + 1) * TREE_LENGTH);
    const slope = gains.indexOf(Math.max(...gains)) - 1;
    tree[0] = slope;
    for (let k = 0; k < chosen.length; k++) {
      const other = k + random.integer(order.length - k);
      [order[k], order[other]] = [order[other], order[k]];
    }
    const softness = options.softness * drawExamples(drawn, misfits, stateOf(random)) + 1e-30;
    const stiffness = enter(growth, { starts, misfits, weights }, drawn, slope, softness);
    gains[slope + 1] = grow(growth, tree, options.prior * stiffness + 1e-30, options.rate);
    takeOff(Math.ceil(starts.length / TASK_ROWS), growth, tree, misfits, starts);
  }
  return forest;
}

// Gradient boosting under a softened absolute loss. A tree may multiply a feature, and then its leaves are slopes:
// it learns when to lean on that feature, which constant leaves would need many trees for.

import type { Random } from "../../arrays/random.js";
import { range } from "../../arrays/shape.js";
import { zeros } from "../../arrays/tensor.js";
import type { Tensor } from "../../arrays/types.js";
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
    sorted.sort();
    for (let bin = 1; bin <= BINS; bin++)
      edges[BINS * feature + bin - 1] =
        bin < BINS ? sorted[Math.floor((bin * sorted.length) / BINS)] : Number.MAX_VALUE;
  }
  const bins = new Uint8Array(data.length);
  for (let cell = 0; cell < bins.length; )
    for (let first = 0; first < edges.length; first += BINS, cell++) {
      let bin = 0;
      for (let step = BINS >> 1; step > 0; step >>= 1) bin += step & -(edges[first + bin + step - 1] < data[cell]);
      bins[cell] = bin;
    }
  return { data, shape, bins, edges };
}

/** The examples that one tree is grown on. Nodes are numbered as in a forest. */
class Growth {
  /** Each example's first cell, its node, and its pull and stiffness. */
  readonly starts: Int32Array;
  readonly forces: Float64Array;
  private readonly nodes: Uint8Array;
  /** Each node's feature, the highest bin that goes left, and its examples. */
  private readonly features = new Int32Array(LEAVES);
  private readonly limits = new Int32Array(LEAVES);
  private readonly counts = new Int32Array(LEAVES);
  /** The forces summed by node, chosen feature and bin. */
  private readonly sums: Float64Array;
  private readonly span: number;
  /** The Newton step on either side of the last cut. */
  private readonly steps = new Float64Array(2);

  constructor(
    private readonly binned: Binned,
    private readonly chosen: Int32Array,
    rows: number,
  ) {
    this.starts = new Int32Array(rows);
    this.forces = new Float64Array(2 * rows);
    this.nodes = new Uint8Array(rows);
    this.span = 2 * BINS * chosen.length;
    this.sums = new Float64Array(this.span * LEAVES);
  }

  /** Of two siblings only the smaller is summed, since the other is what it leaves of their parent. */
  private tally(level: number): void {
    const { starts, forces, nodes, counts, sums, span, chosen } = this;
    const { bins } = this.binned;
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
        const slot = at + 2 * bins[start + chosen[k]];
        sums[slot] += pull;
        sums[slot + 1] += stiffness;
      }
    }
    for (let node = level; node < 2 * level; node++) {
      if ((summed >> node) & 1) continue;
      for (let n = 0, own = node * span, parent = (node >> 1) * span, sibling = (node ^ 1) * span; n < span; n++)
        sums[own + n] = sums[parent + n] - sums[sibling + n];
    }
  }

  /** Gives a node its best cut, and returns what that gains. */
  private cut(node: number, prior: number): number {
    const { sums, chosen, steps } = this;
    let at = node * this.span;
    let pull = 0;
    let stiffness = 0;
    for (let bin = 0; bin < BINS; bin++) {
      pull += sums[at + 2 * bin];
      stiffness += sums[at + 2 * bin + 1];
    }
    let most = -1;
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
        this.features[node] = chosen[k];
        this.limits[node] = bin;
        steps[0] = left;
        steps[1] = right;
      }
    return most;
  }

  private descend(): void {
    const { starts, nodes, features, limits, counts } = this;
    const { bins } = this.binned;
    counts.fill(0);
    for (let n = 0; n < nodes.length; n++) {
      const node = nodes[n];
      const child = 2 * node + +(bins[starts[n] + features[node]] > limits[node]);
      nodes[n] = child;
      counts[child]++;
    }
  }

  /** Writes the nodes and leaves of a tree, and returns what its last cuts gain. */
  grow(tree: Float64Array, prior: number, rate: number): number {
    const { features, limits, steps } = this;
    let gain = 0;
    this.nodes.fill(1);
    for (let level = 1; level < LEAVES; level *= 2) {
      if (level > 1) this.descend();
      this.tally(level);
      gain = 0;
      for (let node = level; node < 2 * level; node++) {
        gain += this.cut(node, prior);
        tree[2 * node] = features[node];
        tree[2 * node + 1] = this.binned.edges[BINS * features[node] + limits[node]];
        tree[2 * (LEAVES + node - level)] = rate * steps[0];
        tree[2 * (LEAVES + node - level) + 1] = rate * steps[1];
      }
    }
    return gain;
  }

  /** Takes the values of the tree that was just grown off the misfits of the examples that start at these cells. */
  takeOff(tree: Float64Array, misfits: Float64Array, starts: Int32Array): void {
    const { features, limits } = this;
    const { bins, data } = this.binned;
    const slope = tree[0] | 0;
    for (let n = 0; n < starts.length; n++) {
      const start = starts[n];
      let node = 1;
      for (let level = 0; level < DEPTH; level++) node = 2 * node + +(bins[start + features[node]] > limits[node]);
      misfits[n] -= slope < 0 ? tree[LEAVES + node] : tree[LEAVES + node] * data[start + slope];
    }
  }
}

/** One example from each of so many equal stretches, and their mean misfit. */
function drawExamples(drawn: Int32Array, misfits: Float64Array, random: Random): number {
  const share = misfits.length / drawn.length;
  let total = 0;
  for (let n = 0; n < drawn.length; n++) {
    drawn[n] = share === 1 ? n : Math.floor((n + random.uniform()) * share);
    total += Math.abs(misfits[drawn[n]]);
  }
  return total / drawn.length;
}

export function boost(examples: Examples, options: BoostingOptions, random: Random): Forest {
  const { features, rows, excluded, targets, weights } = examples;
  const [misfits, width] = [targets.slice(), features.shape[1]];
  const starts = new Int32Array(targets.length);
  for (let n = 0; n < starts.length; n++) starts[n] = width * (rows ? rows[n] : n);
  const order = Int32Array.from(range(width).filter((feature) => feature !== excluded));
  const [chosen, drawn] = [order.subarray(0, options.columns), new Int32Array(Math.min(starts.length, options.rows))];
  const [growth, forest] = [new Growth(features, chosen, drawn.length), zeros([options.trees, TREE_LENGTH])];
  /** Hands the drawn examples to the tree, and returns their mean stiffness. */
  const enter = (slope: number, softness: number): number => {
    let total = 0;
    for (let n = 0; n < drawn.length; n++) {
      const example = drawn[n];
      const factor = slope < 0 ? 1 : features.data[starts[example] + slope];
      const weight = (factor * (weights ? weights[example] : 1)) / (Math.abs(misfits[example]) + softness);
      growth.starts[n] = starts[example];
      growth.forces[2 * n] = weight * misfits[example];
      growth.forces[2 * n + 1] = weight * factor;
      total += weight * factor;
    }
    return total / drawn.length;
  };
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
    const stiffness = enter(slope, options.softness * drawExamples(drawn, misfits, random) + 1e-30);
    gains[slope + 1] = growth.grow(tree, options.prior * stiffness + 1e-30, options.rate);
    growth.takeOff(tree, misfits, starts);
  }
  return forest;
}

// The degree-corrected block model: a community is known by its profile, the share of its members' neighbours that
// lies in each community. An outlier draws its neighbours from all of them alike.

import type { Random } from "../arrays/random.js";
import { range } from "../arrays/shape.js";
import { DEVIATION_PER_MEDIAN, median, sum } from "../arrays/statistics.js";
import { crossProduct, multiply, transpose, zeros } from "../arrays/tensor.js";
import type { Tensor } from "../arrays/types.js";
import { type Hypergraph, neighbourSums } from "./hypergraph.js";
import { argmax, rowOf } from "./k-means.js";

export interface Partition {
  readonly labels: Int32Array;
  /** For each vertex, the log of how much likelier its neighbours are for an outlier than for a member. */
  readonly scores: Float64Array;
  /** The log-likelihood of the members' links, over that of having no communities. */
  readonly likelihood: number;
}

/** An outlier's neighbours are at least 20 times likelier without a community. */
export const OUTLIER_SCORE = Math.log(20);
/** A community links outside itself less than this share of what chance would. */
const LOOSE = 0.95;
const MEDIAN_SQUARED_NORMAL = DEVIATION_PER_MEDIAN ** -2;
const ROUNDS = 30;

/** How much each vertex, and each community, links to each community. Outliers belong to none. */
function linksOf(
  graph: Hypergraph,
  count: number,
  labels: Int32Array,
  scores: Float64Array,
): { neighbours: Tensor; links: Tensor } {
  const membership = zeros([graph.size, count]);
  for (const [vertex, label] of labels.entries())
    if (scores[vertex] <= OUTLIER_SCORE) membership.data[vertex * count + label] = 1;
  const neighbours = neighbourSums(graph, membership);
  return { neighbours, links: crossProduct(membership, neighbours) };
}

function assess(graph: Hypergraph, count: number, labels: Int32Array, scores: Float64Array): Partition {
  const { neighbours, links } = linksOf(graph, count, labels, scores);
  const volumes = range(count).map((label) => sum(rowOf(links, label)) + 1e-9);
  const total = sum(volumes);
  // One imagined link, spread evenly, keeps every share above zero.
  const profiles = links.data.map(
    (weight, n) => (weight + volumes[n % count] / total) / (volumes[Math.floor(n / count)] + 1),
  );
  const gains = { ...links, data: profiles.map((share, n) => Math.log((share * total) / volumes[n % count])) };
  const evidence = multiply(neighbours, transpose(gains));
  // A group that does not prefer its own members is no community. Outliers would otherwise gather in it.
  const isLoose = volumes.map((volume, label) => 1 - profiles[label * (count + 1)] > LOOSE * (1 - volume / total));
  if (isLoose.includes(false)) {
    for (let n = 0; n < evidence.data.length; n++) if (isLoose[n % count]) evidence.data[n] = Number.NEGATIVE_INFINITY;
  }
  const best = labels.map((_, vertex) => argmax(rowOf(evidence, vertex)));

  // Neighbours are not independent draws. How far members stray from their profile says what one is worth.
  const strays = range(graph.size).flatMap((vertex) => {
    const degree = sum(rowOf(neighbours, vertex));
    const [own, share] = [neighbours.data[vertex * count + best[vertex]], profiles[best[vertex] * (count + 1)]];
    return degree > 0 && share < 1 ? [(own - degree * share) ** 2 / (degree * share * (1 - share))] : [];
  });
  const dispersion = Math.max(1, median(strays) / MEDIAN_SQUARED_NORMAL || 1);
  return {
    labels: best,
    scores: Float64Array.from(best, (label, vertex) => (0 - evidence.data[vertex * count + label]) / dispersion),
    likelihood: sum(links.data.map((weight, n) => weight * gains.data[n])),
  };
}

/** Moves each vertex to the community that best explains its neighbours, with outliers left out of the profiles. */
export function refine(graph: Hypergraph, count: number, start: Int32Array, random: Random): Partition {
  const labels = start.slice();
  const sizes = new Int32Array(count);
  for (const label of labels) sizes[label]++;
  let scores: Float64Array = new Float64Array(graph.size);
  let likelihood = 0;
  for (let round = 0, isSettled = false; round < ROUNDS && !isSettled; round++) {
    const next = assess(graph, count, labels, scores);
    isSettled = true;
    for (const [vertex, label] of next.labels.entries()) {
      if (next.scores[vertex] > OUTLIER_SCORE !== scores[vertex] > OUTLIER_SCORE) isSettled = false;
      if (label === labels[vertex] || sizes[labels[vertex]] === 1) continue;
      isSettled = false;
      // If all moved at once, two neighbours could swap places for ever.
      if (random.uniform() < 0.3) continue;
      sizes[labels[vertex]]--;
      sizes[label]++;
      labels[vertex] = label;
    }
    ({ scores, likelihood } = next);
  }
  return { labels, scores, likelihood };
}

/** One step of `merging`. */
export interface Merged {
  readonly labels: Int32Array;
  /** The log-likelihood that joining two more communities would lose. */
  readonly nextLoss: number;
}

/** Joins, again and again, the two communities whose profiles differ least. Entry k has k + 1 communities. */
export function merging(graph: Hypergraph, count: number, { labels: start, scores }: Partition): Merged[] {
  const entropy = (weight: number): number => (weight > 0 ? weight * Math.log(weight) : 0);
  const joined = (a: number, b: number): number => entropy(a + b) - entropy(a) - entropy(b);
  const path: Merged[] = [];
  for (let left = count, labels = start; left > 0; left--) {
    const { links } = linksOf(graph, left, labels, scores);
    const rows = range(left).map((label) => rowOf(links, label));
    const pairs = range(left).flatMap((a) => range(a).map((b) => [a, b]));
    const gains = pairs.map(([a, b]) => {
      const block = [rows[a][a], rows[a][b], rows[b][a], rows[b][b]];
      const outside = sum(rows[a].map((weight, n) => (n === a || n === b ? 0 : joined(weight, rows[b][n]))));
      return 2 * outside + entropy(sum(block)) - sum(block.map(entropy)) - 2 * joined(sum(rows[a]), sum(rows[b]));
    });
    const best = argmax(gains);
    path[left - 1] = { labels, nextLoss: -gains[best] };
    const [gone, kept] = pairs[best] ?? [];
    labels = labels.map((label) => (label === gone ? kept : label - +(label > gone)));
  }
  return path;
}

/** Evidence from degrees, which tips only vertices whose neighbours say little: 0 unless a degree is far from all others. */
export function degreeEvidence(degrees: Float64Array): Float64Array {
  // The square root of a Poisson count has a deviation of one half.
  const roots = degrees.map(Math.sqrt);
  const centre = median(roots);
  const spread = Math.max(0.5, DEVIATION_PER_MEDIAN * median(roots.map((root) => Math.abs(root - centre))));
  return roots.map((root) => (Math.abs(root - centre) > 6 * spread ? 2 * OUTLIER_SCORE : 0));
}

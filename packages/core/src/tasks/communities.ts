import { Random } from "../arrays/random.js";
import { range } from "../arrays/shape.js";
import { takeSlices } from "../arrays/tensor.js";
import { InputError } from "../errors.js";
import { checkOptions } from "../methods/checks.js";
import { adjacency, fitAdjacency } from "../networks/adjacency.js";
import { degreeEvidence, type Merged, merging, OUTLIER_SCORE, refine } from "../networks/block-model.js";
import {
  componentCount,
  degrees,
  type Hypergraph,
  hypergraphOf,
  shuffled,
  spectrum,
  type VertexName,
} from "../networks/hypergraph.js";
import { argmax, kMeans } from "../networks/k-means.js";
import { OUTLIER_SHARE, scoreCommunities } from "../networks/score.js";
import type { TaskOptions, Warning } from "../run/options.js";
import type { StoppingOptions } from "../solvers/driver.js";
import type { StopReason } from "../solvers/progress.js";

export interface CommunitiesOptions extends TaskOptions {
  /** How many communities to find, up to 100. By default it is read off the spectrum, up to 30. */
  readonly communities?: number;
  /** `score` is the route of Cai, Li and Xia: SCORE on the low-rank part, and outliers from the sparse part. */
  readonly method?: "auto" | "score";
  /** For `score`: the share of each slice of the adjacency tensor that the sparse part may take, the paper's γα. */
  readonly corruption?: number;
}

export interface CommunitiesSummary {
  readonly vertices: number;
  /** Distinct hyperedges of two or more vertices. */
  readonly hyperedges: number;
  readonly communities: number;
  /** The vertices in each community, outliers included. */
  readonly sizes: readonly number[];
  readonly outliers: number;
  readonly backend: string;
  readonly iterations: number;
  readonly stopReason: StopReason;
  readonly warnings: readonly Warning[];
  readonly seconds: number;
}

/** Each array has an entry per vertex, in order of first appearance. */
export interface CommunitiesResult {
  readonly vertices: readonly string[];
  /** Counted from 0, largest community first. An outlier has the one that fits it least badly. */
  readonly community: Int32Array;
  /** 1 for a vertex whose links follow no community, or that has none. */
  readonly outlier: Uint8Array;
  /**
   * The log of how much likelier the vertex's links are for an outlier than for a member of its community.
   * With `score`, the share of its links that lie in the sparse part.
   */
  readonly outlierScore: Float64Array;
  readonly summary: CommunitiesSummary;
}

const [MOST_COMMUNITIES, MOST_GUESSED] = [100, 30];
const FIT = { tolerance: 1e-2, iterations: 30 };
/** An eigenvalue must exceed that of the shuffled hypergraph by this factor to count as a community. */
const ABOVE_CHANCE = 1.08;

/** The number of communities, up to `most`, below which joining two of them suddenly costs more. */
function naturalCount(path: readonly Merged[], most: number): number {
  const jumps = range(most).map((n) => (n > 0 ? path[n].nextLoss / ((path[n + 1]?.nextLoss ?? 0) + 1) : 0));
  // Communities come in larger groups of their own, so of jumps that are nearly equal the finest is taken.
  return jumps.findLastIndex((jump) => jump >= 0.85 * Math.max(...jumps)) + 1;
}

/** Triples, if most hyperedges have them and an iteration stays affordable; otherwise pairs. */
function orderOf({ size, edges }: Hypergraph, count: number): number {
  const members = edges.reduce((total, edge) => total + edge.length, 0);
  const isAffordable = members < 4e5 && members * count ** 3 < 1e8 && Number.isSafeInteger(size ** 3);
  return isAffordable && 2 * edges.filter((edge) => edge.length > 2).length > edges.length ? 3 : 2;
}

function checkCount(count: number | undefined, size: number): void {
  const most = Math.min(size, MOST_COMMUNITIES);
  if (count !== undefined && !(Number.isInteger(count) && count >= 1 && count <= most)) {
    throw new InputError(`Cannot find ${count} communities among ${size} vertices; ask for 1 to ${most}`);
  }
}

function checkRoute({ method = "auto", corruption }: CommunitiesOptions): void {
  if (method !== "auto" && method !== "score")
    throw new InputError(`There is no method "${method}"; use auto or score`);
  checkOptions({ corruption });
  if (corruption !== undefined && method !== "score")
    throw new InputError("corruption belongs to the method score; name that, or leave it out");
}

/** Finds the communities of a hypergraph, given as the names of each hyperedge's vertices, and those that fit none. */
export async function communities(
  hyperedges: Iterable<Iterable<VertexName>>,
  options: CommunitiesOptions,
): Promise<CommunitiesResult> {
  const { backend, signal, onProgress, seed } = options;
  const began = performance.now();
  const { graph, names } = hypergraphOf(hyperedges);
  if (graph.edges.length === 0)
    throw new InputError("No hyperedge has two different vertices; list the vertices of one hyperedge together");
  checkCount(options.communities, graph.size);
  checkRoute(options);
  const report = (stage: string, fraction: number, iteration = 0, loss = 0): void => {
    signal?.throwIfAborted();
    onProgress?.({ stage, fraction, iteration, loss });
  };

  // Too many groups, joined afterwards, avoid the poor optima in which one community is split and two are one.
  const finer = (count: number): number => Math.min(graph.size, count + 2 + Math.floor(count / 3));

  report("finding the spectrum", 0);
  const random = new Random(seed);
  const { vectors, values } = await spectrum(graph, finer(options.communities ?? MOST_GUESSED), random);
  const chance =
    ABOVE_CHANCE * Math.max(0, (await spectrum(shuffled(graph, random), Math.min(graph.size, 6), random)).values[1]);
  const most =
    options.communities ?? Math.min(MOST_GUESSED, Math.max(1, values.filter((value) => value > chance).length));
  const fine = kMeans(takeSlices(vectors, 1, 0, finer(most)), finer(most), random);
  const path = merging(graph, finer(most), refine(graph, finer(most), fine, random));
  const count = options.communities ?? naturalCount(path, most);
  const [order, counts] = [orderOf(graph, count), degrees(graph)];
  const stopping: StoppingOptions<unknown> = {
    ...FIT,
    signal,
    onIteration: ({ loss }, iteration) => report("fitting", 0.3 + (0.5 * iteration) / FIT.iterations, iteration, loss),
  };
  const byLikelihood = async () => {
    const fit = await fitAdjacency(
      backend,
      adjacency(graph, order, random),
      takeSlices(vectors, 1, 0, count),
      stopping,
    );
    // On a very sparse hypergraph the fit can cling to a few vertices, so the spectrum's own grouping competes with it.
    report("grouping", 0.8, fit.iterations);
    const candidates = [kMeans(fit.model.factors[0], count, random), path[count - 1].labels].map((labels) =>
      refine(graph, count, labels, random),
    );
    const best = candidates[argmax(candidates.map(({ likelihood }) => likelihood))];
    const scores = degreeEvidence(counts).map((evidence, vertex) => (count > 1 ? evidence + best.scores[vertex] : 0));
    return { ...fit, labels: best.labels, scores };
  };
  const isScore = options.method === "score";
  const { labels, scores, iterations, stopReason } = isScore
    ? await scoreCommunities(graph, order, { ...stopping, backend, count, corruption: options.corruption, random })
    : await byLikelihood();
  const limit = isScore ? OUTLIER_SHARE : OUTLIER_SCORE;

  const sizes = range(count).map((label) => labels.filter((each) => each === label).length);
  const bySize = range(count)
    .filter((label) => sizes[label] > 0)
    .sort((a, b) => sizes[b] - sizes[a] || labels.indexOf(a) - labels.indexOf(b));
  const outlier = Uint8Array.from(counts, (degree, vertex) => +(degree === 0 || scores[vertex] > limit));
  const warnings: Warning[] = [];
  if (!(values[1] > chance)) {
    warnings.push({
      code: "no-structure",
      message: "The hyperedges group the vertices no more than random ones would",
    });
  }
  const parts = componentCount(graph);
  if (parts > bySize.length) {
    const message = `No hyperedge joins ${parts} parts of the hypergraph, so the community of a small part is arbitrary`;
    warnings.push({ code: "disconnected", message });
  }
  report("done", 1, iterations);
  return {
    vertices: names,
    community: labels.map((label) => bySize.indexOf(label)),
    outlier,
    outlierScore: scores,
    summary: {
      vertices: graph.size,
      hyperedges: graph.edges.length,
      communities: bySize.length,
      sizes: bySize.map((label) => sizes[label]),
      outliers: outlier.reduce((total, flag) => total + flag, 0),
      backend: backend.name,
      iterations,
      stopReason,
      warnings,
      seconds: (performance.now() - began) / 1000,
    },
  };
}

// The pruning paper's own route to communities (Cai, Li and Xia, sections 5.4 and 8.2).
import type { Random } from "../arrays/random.js";
import { scaleSlices, takeSlices } from "../arrays/tensor.js";
import type { CoordinateList, Tensor } from "../arrays/types.js";
import type { Backend } from "../backend/backend.js";
import { withScope } from "../backend/scope.js";
import { squaredLoss } from "../losses/huber.js";
import { prunedPart } from "../methods/sparse-part.js";
import { principalAxes, type TuckerModel } from "../models/tucker.js";
import { listUnfoldings } from "../observations/list-unfoldings.js";
import { cellSource } from "../observations/source.js";
import { leadingDirections } from "../solvers/directions.js";
import type { Fit, StoppingOptions } from "../solvers/driver.js";
import { fitAdjacency, plainAdjacency } from "./adjacency.js";
import type { Hypergraph } from "./hypergraph.js";
import { kMeans } from "./k-means.js";

/** A vertex is an outlier if the sparse part holds more than this share of its links. */
export const OUTLIER_SHARE = 0.5;
/** By default the sparse part may take this share of the links of an average vertex from each one. */
const USUAL_SHARE = 0.1;

/** Each vertex's entries over its entry in the leading vector, which takes out its degree (Jin 2015). */
function scoreRatios(vectors: Tensor): Tensor {
  const [size, rank] = vectors.shape;
  const leading = takeSlices(vectors, 1, 0, 1).data;
  const { data, shape } = scaleSlices(
    takeSlices(vectors, 1, 1, rank),
    0,
    leading.map((entry) => 1 / entry),
  );
  const limit = Math.log(size);
  return { data: data.map((ratio) => Math.max(-limit, Math.min(limit, ratio || 0))), shape };
}

function sparseShares({ shape, indices: [vertices] }: CoordinateList, sparse: Float64Array): Float64Array {
  const [links, taken] = [new Float64Array(shape[0]), new Float64Array(shape[0])];
  for (const [n, vertex] of vertices.entries()) {
    links[vertex]++;
    if (sparse[n] !== 0) taken[vertex]++;
  }
  return taken.map((count, vertex) => count / links[vertex] || 0);
}

export interface ScoreOptions extends StoppingOptions<TuckerModel> {
  readonly backend: Backend;
  readonly count: number;
  /** γα: the share of each slice's cells, the zeros too, that the sparse part may take. */
  readonly corruption?: number;
  readonly random: Random;
}

/** RGD with pruning on the adjacency tensor of zeros and ones from its HOSVD, then k-means on SCORE's ratios. */
export async function scoreCommunities(
  graph: Hypergraph,
  order: number,
  { backend, count, corruption, random, ...stopping }: ScoreOptions,
): Promise<Fit<TuckerModel> & { labels: Int32Array; scores: Float64Array }> {
  const list = plainAdjacency(graph, order, random);
  const share = corruption === undefined ? USUAL_SHARE : (corruption * graph.size ** order) / list.values.length;
  const search = { axis: 0, length: graph.size, count, random, deleteDiagonal: true, passes: 8 };
  const { vectors } = await leadingDirections(listUnfoldings(list), search);
  const fit = await fitAdjacency(backend, list, vectors, stopping, share);
  const sparse = await withScope(backend, (scope) =>
    prunedPart({ source: cellSource(scope, list), cells: list }, fit.model, squaredLoss(), { share }),
  );
  const ratios = scoreRatios(principalAxes(fit.model).model.factors[0]);
  const labels = count > 1 ? kMeans(ratios, count, random, { byDirection: false }) : new Int32Array(graph.size);
  return { ...fit, labels, scores: sparseShares(list, sparse.data) };
}

// The low-rank part of a hypergraph's adjacency tensor, by RGD with gradient pruning (Cai, Li and Xia, section 5.4).
import type { Random } from "../arrays/random.js";
import { range } from "../arrays/shape.js";
import { add, dot, multiply, scale, sliceProducts, zeros } from "../arrays/tensor.js";
import type { CoordinateList, Tensor } from "../arrays/types.js";
import type { Backend } from "../backend/backend.js";
import { formula } from "../backend/expression.js";
import { withScope } from "../backend/scope.js";
import { squaredLoss } from "../losses/huber.js";
import { type Loss, prediction } from "../losses/loss.js";
import { type TuckerModel, tucker } from "../models/tucker.js";
import { pruned } from "../observations/pruning.js";
import { cellSource } from "../observations/source.js";
import { descend } from "../solvers/descent.js";
import type { Fit, StoppingOptions } from "../solvers/driver.js";
import type { Objective } from "../solvers/objectives.js";
import { riemannianMethod } from "../solvers/riemannian.js";
import { constantStep } from "../solvers/steps.js";
import { tuckerFamily } from "../solvers/tucker-family.js";
import { degreeWeights, type Hypergraph } from "./hypergraph.js";

const ORDERINGS = [
  [
    [0, 1],
    [1, 0],
  ],
  [
    [0, 1, 2],
    [0, 2, 1],
    [1, 0, 2],
    [1, 2, 0],
    [2, 0, 1],
    [2, 1, 0],
  ],
];
/** Up to this size a hyperedge gives all its pairs or triples. A larger one gives a few at random for each member. */
const [SMALL_EDGE, TUPLES_PER_MEMBER] = [5, 2];

function subsets(members: readonly number[], size: number): number[][] {
  if (size === 0) return [[]];
  return members.flatMap((first, n) => subsets(members.slice(n + 1), size - 1).map((rest) => [first, ...rest]));
}

/** The pairs or triples that stand for a hyperedge. As in the paper, the pair (i, j) gives (i, i, j) and (i, j, j). */
function tuplesOf(edge: readonly number[], order: number, random: Random): number[][] {
  if (edge.length < order) return edge.map((twice) => [...edge, twice]);
  if (edge.length <= SMALL_EDGE) return subsets(edge, order);
  return range(TUPLES_PER_MEMBER * edge.length).map((n) => {
    const tuple = new Set([edge[n % edge.length]]);
    while (tuple.size < order) tuple.add(edge[random.integer(edge.length)]);
    return [...tuple];
  });
}

/** The nonzero cells of the symmetric, degree-weighted adjacency tensor. A hyperedge weighs as much as it has members. */
export function adjacency(graph: Hypergraph, order: number, random: Random): CoordinateList {
  const weights = degreeWeights(graph, -1 / order);
  const positions = new Map<number, number>();
  const indices = range(order).map((): number[] => []);
  const values: number[] = [];
  for (const edge of graph.edges) {
    const tuples = tuplesOf(edge, order, random);
    for (const tuple of tuples) {
      const value = tuple.reduce((product, vertex) => product * weights[vertex], edge.length / tuples.length);
      for (const ordering of ORDERINGS[order - 2]) {
        const cell = ordering.reduce((partial, n) => partial * graph.size + tuple[n], 0);
        if (!positions.has(cell)) {
          positions.set(cell, values.push(0) - 1);
          for (const [axis, n] of ordering.entries()) indices[axis].push(tuple[n]);
        }
        values[positions.get(cell) as number] += value;
      }
    }
  }
  const shape = indices.map(() => graph.size);
  return { shape, indices: indices.map((along) => Int32Array.from(along)), values: Float64Array.from(values) };
}

/** The same cells, each with a 1: the adjacency tensor as the paper has it. */
export function plainAdjacency(graph: Hypergraph, order: number, random: Random): CoordinateList {
  const list = adjacency(graph, order, random);
  return { ...list, values: list.values.fill(1) };
}

const ownEnergy: Loss = {
  value: formula.multiply(0.5, formula.multiply(prediction, prediction)),
  derivative: prediction,
  parameters: [],
};
/** The share of each vertex's nonzero cells that the sparse part may take. */
const PRUNED_SHARE = 0.05;

/** Fits the tensor that is zero off the list, from orthonormal columns that serve as every factor. */
export function fitAdjacency(
  backend: Backend,
  list: CoordinateList,
  start: Tensor,
  stopping: StoppingOptions<TuckerModel>,
  share = PRUNED_SHARE,
): Promise<Fit<TuckerModel>> {
  return withScope(backend, async (scope) => {
    const source = cellSource(scope, list);
    const withSparsePart = pruned(source, { share });
    const rank = list.shape.map(() => start.shape[1]);
    const family = tuckerFamily(list.shape, rank);
    // The misfit of the zeros is the energy of the whole model, known from its core, less its energy on the list.
    const objective: Objective<TuckerModel> = async (model) => {
      const { core, factors } = model;
      const whole = [...factors.map((factor, axis) => multiply(factor, sliceProducts(core, core, axis))), core];
      const listed = await family.gradient(withSparsePart, model, squaredLoss());
      const onList = await family.gradient(source, model, ownEnergy);
      const parts = whole.map((part, n) => add(add(part, listed.parts[n]), onList.parts[n], -1));
      return { value: listed.value + dot(core, core) / 2 - onList.value, parts };
    };
    const factors = rank.map(() => start);
    const { core } = await source.tucker.gradient(tucker(zeros(rank), factors), squaredLoss());
    const method = riemannianMethod(objective, { backend });
    return descend(method, constantStep(undefined, 1, 1), tucker(scale(core, -1), factors), stopping);
  });
}

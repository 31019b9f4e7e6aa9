import { Groups } from "../arrays/groups.js";
import type { Random } from "../arrays/random.js";
import { mean } from "../arrays/statistics.js";
import { add, scale, scaleSlices } from "../arrays/tensor.js";
import type { Tensor } from "../arrays/types.js";
import { type Directions, leadingDirections } from "../solvers/directions.js";

/** Vertices numbered from 0, and distinct hyperedges of two or more of them. */
export interface Hypergraph {
  readonly size: number;
  readonly edges: readonly (readonly number[])[];
}

export type VertexName = string | number;

/** Numbers the vertices in order of appearance. Repeats, of a hyperedge or within one, count once. */
export function hypergraphOf(hyperedges: Iterable<Iterable<VertexName>>): { graph: Hypergraph; names: string[] } {
  const numbers = new Map<string, number>();
  const edges = new Map<string, number[]>();
  for (const hyperedge of hyperedges) {
    const members = new Set<number>();
    for (const vertex of hyperedge) {
      const name = String(vertex);
      if (!numbers.has(name)) numbers.set(name, numbers.size);
      members.add(numbers.get(name) as number);
    }
    const edge = [...members].sort((a, b) => a - b);
    if (edge.length > 1) edges.set(edge.join(), edge);
  }
  return { graph: { size: numbers.size, edges: [...edges.values()] }, names: [...numbers.keys()] };
}

export function degrees({ size, edges }: Hypergraph): Float64Array {
  const counts = new Float64Array(size);
  for (const edge of edges) for (const vertex of edge) counts[vertex]++;
  return counts;
}

/** Each vertex's degree plus the mean degree, to a power. The mean keeps barely linked vertices from standing out. */
export function degreeWeights(graph: Hypergraph, power: number): Float64Array {
  const counts = degrees(graph);
  const usual = mean(counts);
  return counts.map((count) => (count + usual) ** power);
}

/** For each vertex, the sum over its hyperedges of the mean row of the other members. */
export function neighbourSums({ edges }: Hypergraph, { data: rows, shape }: Tensor): Tensor {
  const width = shape[1];
  const [sums, total] = [new Float64Array(rows.length), new Float64Array(width)];
  for (const edge of edges) {
    const share = 1 / (edge.length - 1);
    for (let n = 0; n < width; n++) total[n] = 0;
    for (let member = 0; member < edge.length; member++) {
      for (let n = 0, at = edge[member] * width; n < width; n++, at++) total[n] += rows[at];
    }
    for (let member = 0; member < edge.length; member++) {
      for (let n = 0, at = edge[member] * width; n < width; n++, at++) sums[at] += share * (total[n] - rows[at]);
    }
  }
  return { data: sums, shape };
}

/** Products with the adjacency are cheap, so each pass of the eigensolver makes several. */
const PRODUCTS_PER_PASS = 12;

/** The leading eigenvectors of the degree-weighted matrix of who shares hyperedges with whom. */
export async function spectrum(graph: Hypergraph, count: number, random: Random): Promise<Directions> {
  const weights = degreeWeights(graph, -0.5);
  // Eigenvalues lie within ±1, so adding 1 puts the largest foremost.
  const shifted = (probe: Tensor): Tensor =>
    scale(add(probe, scaleSlices(neighbourSums(graph, scaleSlices(probe, 0, weights)), 0, weights)), 0.5);
  const operator = {
    async gramTimes(_axis: number, probe: Tensor) {
      for (let product = 0; product < PRODUCTS_PER_PASS; product++) probe = shifted(probe);
      return probe;
    },
    gramDiagonal: async () => new Float64Array(graph.size),
  };
  const { vectors, values } = await leadingDirections(operator, {
    axis: 0,
    length: graph.size,
    count,
    random,
    passes: 3,
  });
  return { vectors, values: values.map((value) => 2 * Math.max(value, 0) ** (1 / PRODUCTS_PER_PASS) - 1) };
}

/** The same degrees and sizes of hyperedges, with the members dealt out at random. */
export function shuffled({ size, edges }: Hypergraph, random: Random): Hypergraph {
  const members = edges.flat();
  let left = members.length;
  const deal = (): number => {
    const at = random.integer(left--);
    const vertex = members[at];
    members[at] = members[left];
    return vertex;
  };
  return { size, edges: edges.map((edge) => [...new Set(edge.map(deal))]).filter((edge) => edge.length > 1) };
}

/** How many parts of the hypergraph no hyperedge joins. Vertices without any hyperedge are not counted. */
export function componentCount({ size, edges }: Hypergraph): number {
  const linked = new Set<number>();
  for (const edge of edges) for (const vertex of edge) linked.add(vertex);
  const groups = new Groups(size, linked.size);
  for (const edge of edges) for (const vertex of edge) groups.join(vertex, edge[0]);
  return groups.count;
}

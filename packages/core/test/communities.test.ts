import { describe, expect, test } from "vitest";
import { qr } from "../src/arrays/decompositions.js";
import { communities, hosvd, plantedHypergraph, Random, rgdPruning } from "../src/index.js";
import { adjacency, fitAdjacency } from "../src/networks/adjacency.js";
import { hypergraphOf } from "../src/networks/hypergraph.js";
import { kMeans } from "../src/networks/k-means.js";
import { backend, backends, errorOf } from "./recovery.js";

/** The share of pairs of vertices on which two groupings disagree, among those that either puts together. */
function disagreement(first, second) {
  let [either, one] = [0, 0];
  for (let i = 0; i < first.length; i++) {
    for (let j = 0; j < i; j++) {
      either += +(first[i] === first[j] || second[i] === second[j]);
      one += +((first[i] === first[j]) !== (second[i] === second[j]));
    }
  }
  return one / either;
}

function judge(result, { vertices, communities: count }) {
  const ids = result.vertices.map(Number);
  const members = [...ids.keys()].filter((n) => ids[n] < vertices);
  return {
    disagreement: disagreement(
      members.map((n) => result.community[n]),
      members.map((n) => ids[n] % count),
    ),
    found: ids.filter((id, n) => id >= vertices && result.outlier[n]).length,
    wronglyFlagged: members.filter((n) => result.outlier[n]).length,
  };
}

describe.each([
  { vertices: 60, communities: 2, hyperedges: 400, outliers: 3 },
  { vertices: 200, communities: 5, hyperedges: 1500, outliers: 10, sizes: [2, 3, 4, 5] },
  { vertices: 150, communities: 3, hyperedges: 2500, outliers: 6, sizes: [2] },
  { vertices: 240, communities: 12, hyperedges: 1500, outliers: 12, sizes: [2, 2, 3] },
  { vertices: 150, communities: 3, hyperedges: 200, outliers: 3, sizes: [8, 20] },
])("$communities communities with hyperedges of $sizes", (planted) => {
  test.each([planted.communities, undefined])("are found, with their outliers, given %s", async (count) => {
    const result = await communities(plantedHypergraph(planted), { backend, communities: count });
    const verdict = judge(result, planted);
    expect(result.summary).toMatchObject({ communities: planted.communities, warnings: [] });
    expect(verdict.disagreement).toBeLessThan(0.03);
    expect(verdict.found).toBeGreaterThanOrEqual(0.8 * planted.outliers);
    expect(verdict.wronglyFlagged).toBeLessThanOrEqual(1);
  });
});

const small = { vertices: 30, communities: 2, hyperedges: 400 };

describe.each(backends)("on $name", ({ backend }) => {
  test("the adjacency's fit alone finds the communities from a poor start", async () => {
    const { graph, names } = hypergraphOf(plantedHypergraph(small));
    const random = new Random(1);
    const start = qr({
      shape: [30, 2],
      data: random.normalTensor([30, 2]).data.map((value, n) => (n % 2 ? value : 1)),
    }).q;
    const { model } = await fitAdjacency(backend, adjacency(graph, 3, random), start, { iterations: 25 });
    const truth = names.map((name) => name % 2);
    expect(disagreement(kMeans(start, 2, random), truth)).toBeGreaterThan(0.3);
    expect(disagreement(kMeans(model.factors[0], 2, random), truth)).toBe(0);
  });

  test("rgdPruning takes an outlier vertex's hyperedges out of a dense adjacency tensor", async () => {
    const shape = [24, 24, 24];
    const cell = (fill) => ({
      shape,
      data: Float64Array.from({ length: 24 ** 3 }, (_, n) =>
        fill([Math.floor(n / 576), Math.floor(n / 24) % 24, n % 24]),
      ),
    });
    const chance = (at) => (at.includes(0) ? 0 : at.every((vertex) => vertex % 2 === at[0] % 2) ? 0.4 : 0.2);
    const data = cell((at) => (at.includes(0) ? +((at[0] ** 2 + at[1] ** 2 + at[2] ** 2) % 23 === 5) : chance(at)));
    const options = { backend, rank: 2 };
    expect(await errorOf(await rgdPruning(data, { ...options, corruption: 0.05 }), cell(chance))).toBeLessThan(1e-3);
    expect(await errorOf({ model: await hosvd(data, options) }, cell(chance))).toBeGreaterThan(0.02);
  });
});

test("names, repeats and lone vertices", async () => {
  const edges = plantedHypergraph(small);
  const named = edges.map((edge) => edge.map((vertex) => (vertex === 0 ? "__proto__" : `é ${vertex}`)));
  const [plain, result] = await Promise.all(
    [edges, [...named, ...named, ["alone", "alone"]]].map((each) => communities(each, { backend })),
  );
  expect(result.summary.hyperedges).toBe(plain.summary.hyperedges);
  expect(disagreement(result.community.slice(0, 30), plain.community)).toBe(0);
  expect([result.vertices[30], result.outlier[30], result.summary.outliers]).toEqual(["alone", 1, 1]);
});

test("warns of what it cannot know", async () => {
  const codes = async (edges, count) =>
    (await communities(edges, { backend, communities: count })).summary.warnings.map(({ code }) => code);
  expect(await codes(plantedHypergraph({ vertices: 100, communities: 1, hyperedges: 600 }))).toEqual(["no-structure"]);
  expect(await codes([...plantedHypergraph(small), ["a", "b"], ["c", "d"]], 2)).toEqual(["disconnected"]);
});

test("refuses what has no answer, and can be cancelled", async () => {
  await expect(communities([["a"]], { backend })).rejects.toThrow(/two different vertices/);
  await expect(communities([["a", "b"]], { backend, communities: 3 })).rejects.toThrow(/ask for 1 to 2/);
  await expect(communities([["a", "b"]], { backend, signal: AbortSignal.abort(new Error("stop")) })).rejects.toThrow(
    "stop",
  );
});

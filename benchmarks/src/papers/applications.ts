// The pruning paper's experiments on binary tensors, hypergraphs and trade (Cai, Li and Xia, sections 7.3 to 8.2).
import { communities, plantedTucker, Random, rgdPruning, type Tensor, toDense } from "@lowrank/core";
import { type Experiment, errorOf, inTurn, medianError, relativeError, short, times } from "./experiment.js";
import { onRealData, schoolContacts, tradeFlows } from "./real-data.js";

const SIZE = 60;
const SHAPE = [SIZE, SIZE, SIZE];

export const binary: Experiment = async (lab) => {
  const cases = [
    { corruption: 0.001, margin: 1 },
    { corruption: 0.01, margin: 1 },
    { corruption: 0.001, margin: 5 },
  ];
  const errors = await inTurn(cases, (settings) =>
    medianError(async (seed) => {
      const unit = await toDense(plantedTucker({ shape: SHAPE, rank: 2, condition: 3, seed }), lab);
      // Cells of the size that singular values of 300 and 100 give at the paper's 100³.
      const truth = times(unit, 300 * (SIZE / 100) ** 1.5);
      const random = new Random(seed);
      const data = truth.data.map((value) => {
        const logit = value + (random.uniform() < settings.corruption ? random.normal() : 0);
        return Number(random.uniform() < 1 / (1 + Math.exp(-logit)));
      });
      const options = { backend: lab.backend, rank: 2, loss: "logistic", step: 1, iterations: 25 } as const;
      return errorOf(lab, await rgdPruning({ data, shape: SHAPE }, { ...options, ...settings }), truth);
    }),
  );
  // A cell tells at most 1/4 of its logit's precision, so no estimate of the model's numbers can do better than this.
  const bound = Math.sqrt((4 * (8 + 6 * (SIZE - 2))) / (1e5 * (SIZE / 100) ** 3));
  lab.report({
    setting: "Binary tensor: 60³, rank 2, logistic link, 25 iterations at (α, γ) = (0.001, 1), (0.01, 1), (0.001, 5)",
    paper: "It converges fast, to an error that grows with α and with γ",
    ours: `Errors ${errors.map(short).join(", ")}; the Cramér-Rao bound is above ${short(bound)}`,
    holds: errors[0] < 2 * bound && errors[0] < Math.min(errors[1], errors[2]),
  });
};

interface BlockModel {
  readonly density: number;
  readonly stray: number;
  readonly outliers: number;
}

/** Two communities, by the parity of a vertex. The last vertices are outliers, which link to anyone at random. */
function drawBlockModel(
  { density, stray, outliers }: BlockModel,
  random: Random,
): { truth: Tensor; data: Tensor; hyperedges: number[][] } {
  const [truth, data] = [0, 1].map(() => ({ data: new Float64Array(SIZE ** 3), shape: SHAPE }));
  const hyperedges: number[][] = [];
  for (let cell = 0; cell < SIZE ** 3; cell++) {
    const [i, j, k] = [Math.floor(cell / SIZE ** 2), Math.floor(cell / SIZE) % SIZE, cell % SIZE].sort((a, b) => a - b);
    const isStray = k >= SIZE - outliers;
    truth.data[cell] = isStray ? 0 : density * (i % 2 === j % 2 && j % 2 === k % 2 ? 1 : 0.5);
    // The sorted order of a triple comes first, and the others copy it.
    const first = (i * SIZE + j) * SIZE + k;
    data.data[cell] = first < cell ? data.data[first] : Number(random.uniform() < (isStray ? stray : truth.data[cell]));
    if (first === cell && data.data[cell] && i < j && j < k) hyperedges.push([i, j, k]);
  }
  return { truth, data, hyperedges };
}

/** The share of pairs of vertices on which two groupings disagree, among those that either puts together. */
function disagreement(first: ArrayLike<unknown>, second: ArrayLike<unknown>): number {
  let [either, one] = [0, 0];
  for (let i = 0; i < first.length; i++) {
    for (let j = 0; j < i; j++) {
      either += Number(first[i] === first[j] || second[i] === second[j]);
      one += Number((first[i] === first[j]) !== (second[i] === second[j]));
    }
  }
  return one / either;
}

export const hypergraphs: Experiment = async (lab) => {
  const { backend } = lab;
  const usual = { density: 0.5, stray: 0.01, outliers: 6 };
  const cases = [usual, { ...usual, stray: 0.05 }, { ...usual, density: 0.1 }, { ...usual, outliers: 18 }];
  const errors = await inTurn(cases, (model) =>
    medianError(async (seed) => {
      const { truth, data } = drawBlockModel(model, new Random(seed));
      const options = { backend, rank: 2, corruption: model.stray, margin: 1.1, step: 0.5, iterations: 15 };
      return errorOf(lab, await rgdPruning(data, options), truth);
    }),
  );
  lab.report({
    setting:
      "Hypergraph: 60 vertices, 2 communities, ν = 0.5, α = 0.01, 6 outliers; then α = 0.05, ν = 0.1, 18 outliers",
    paper: "The error grows with α, with sparsity and with the number of outliers",
    ours: `Errors ${errors.map(short).join(", ")}`,
    holds: errors.slice(1).every((error) => error > errors[0]),
  });

  const isMember = (name: string): boolean => Number(name) < SIZE - usual.outliers;
  const mistakes = await medianError(async (seed) => {
    const { hyperedges } = drawBlockModel(usual, new Random(seed));
    const found = await communities(hyperedges, {
      backend,
      method: "score",
      communities: 2,
      corruption: 2 * usual.stray,
    });
    const { vertices, community, outlier } = found;
    const members = [...vertices.keys()].filter((n) => isMember(vertices[n]));
    const swapped = members.filter((n) => community[n] !== Number(vertices[n]) % 2).length;
    const misjudged = vertices.filter((name, n) => isMember(name) === (outlier[n] === 1)).length;
    return Math.min(swapped, members.length - swapped) + misjudged;
  });
  lab.report({
    setting: "The first of those, by SCORE with γ = 2",
    paper: "Clustering the low-rank part gives the communities",
    ours: `${mistakes} vertices in the wrong community, or misjudged as outlier or member`,
    holds: mistakes === 0,
  });

  const claim = {
    setting: "SCORE on the contacts of 327 pupils in 9 classes (the paper has co-authors)",
    paper: "The groups make sense",
  };
  await onRealData(lab, claim, async (folder) => {
    const { hyperedges, classes } = schoolContacts(folder);
    const { vertices, community } = await communities(hyperedges, { backend, method: "score", communities: 9 });
    const known = vertices.map((name) => classes[Number(name) - 1]);
    const share = disagreement(community, known);
    return { ours: `${(100 * share).toFixed(1)}% of pairs grouped unlike their classes`, holds: share < 0.05 };
  });
};

export const trade: Experiment = (lab) => {
  const shares = [0.03, 0.1, 0.2, 0.3];
  const claim = {
    setting: `Growth of trade: 30 × 30 countries × 6 goods (the paper has 50 × 50 × 100 volumes), rank 3, α = ${shares.join(", ")}`,
    paper: "The low-rank part is sensitive to α, and the sparse part shows the unusual trade of single countries",
  };
  return onRealData(lab, claim, async (folder) => {
    const data = await tradeFlows(folder);
    const [plain, ...pruned] = await inTurn([0, ...shares], async (corruption) => {
      const fit = await rgdPruning(data, {
        backend: lab.backend,
        rank: 3,
        corruption,
        margin: 1,
        step: 0.3,
        iterations: 200,
      });
      return { lowRank: (await toDense(fit.model, lab)).data, sparse: fit.sparse?.data ?? new Float64Array(0) };
    });
    const moves = pruned.map(({ lowRank }) => relativeError(lowRank, plain.lowRank));
    const [exporters] = data.shape;
    const energies = new Float64Array(exporters);
    for (const [cell, value] of pruned[0].sparse.entries())
      energies[Math.floor((cell * exporters) / data.data.length)] += value ** 2;
    const total = (values: Float64Array): number => values.reduce((a, b) => a + b);
    const leading = total(energies.toSorted().subarray(-5)) / total(energies);
    return {
      ours: `It moves from that at α = 0 by ${moves.map(short).join(", ")}. At α = 0.03, five exporters hold ${Math.round(100 * leading)}% of the sparse part's energy`,
      holds: undefined,
    };
  });
};

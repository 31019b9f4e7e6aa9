// Prints the median seconds of one iteration of Tucker robust PCA on a .npy file, for the comparison with peers.
import { wasmBackend } from "@lowrank/backend-wasm";
import { tuckerRobustPca } from "@lowrank/core";
import { openDataset } from "@lowrank/io/node";
import { median } from "./timing.js";

const [path, rank, threads] = process.argv.slice(2);
const dataset = await openDataset(path, {});
if (dataset.kind !== "dense") throw new Error(`${path} holds no array`);
const backend = await wasmBackend({ threads: Number(threads) });
const ends: number[] = [];
await tuckerRobustPca(dataset.array, {
  backend,
  rank: Number(rank),
  step: 0.25,
  decay: 0.95,
  iterations: 150,
  tolerance: 0,
  onIteration: () => void ends.push(performance.now()),
});
await backend.dispose();
console.log(median(ends.slice(1).map((end, n) => end - ends[n])) / 1000);

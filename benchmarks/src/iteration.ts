// Prints the median seconds of one iteration of Tucker robust PCA on a .npy file, for the comparison with peers.
import { wasmBackend } from "@lowrank/backend-wasm";
import { tuckerRobustPca } from "@lowrank/core";
import { openDataset } from "@lowrank/io/node";
import { median } from "./timing.js";

/** Iterations that are not counted, as the engine is still compiling. */
const WARM_UP = 300;

const [path, rank, threads] = process.argv.slice(2);
const dataset = await openDataset(path, {});
if (dataset.kind !== "dense") throw new Error(`${path} holds no array`);
const backend = await wasmBackend({ threads: Number(threads) });
const ends: number[] = [];
await tuckerRobustPca(dataset.array, {
  backend,
  rank: Number(rank),
  step: 0.25,
  decay: 0.99,
  iterations: 2 * WARM_UP,
  tolerance: 0,
  onIteration: () => void ends.push(performance.now()),
});
await backend.dispose();
console.log(median(ends.slice(WARM_UP).map((end, n) => end - ends[WARM_UP + n - 1])) / 1000);

// Prints the processor's seconds for `decompose` of a .npy file on one thread, and its error, for the comparison with peers.
import { nativeBackend } from "@lowrank/backend-native";
import { wasmBackend } from "@lowrank/backend-wasm";
import { decompose } from "@lowrank/core";
import { openDataset } from "@lowrank/io/node";

/** Not counted, as the engine is still compiling. */
const WARM_UP_SECONDS = 1.5;

const [path, backendName, options, repeats] = process.argv.slice(2);
const dataset = await openDataset(path, {});
if (dataset.kind !== "dense") throw new Error(`${path} holds no array`);
const backend = await (backendName === "native" ? nativeBackend : wasmBackend)({ threads: 1 });
const measure = async (): Promise<{ seconds: number; error: number }> => {
  const start = process.cpuUsage();
  const { summary } = await decompose(dataset.array, { ...JSON.parse(options), backend });
  const { user, system } = process.cpuUsage(start);
  return { seconds: (user + system) / 1e6, error: summary.error };
};
for (let spent = 0; spent < WARM_UP_SECONDS; ) spent += (await measure()).seconds;
const runs = [];
for (let run = 0; run < Number(repeats); run++) runs.push(await measure());
await backend.dispose();
console.log(JSON.stringify(runs));

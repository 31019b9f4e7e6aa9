// node benchmarks/dist/large/main.js [list] [stream] [mpi] [--scale SHARE]
// It needs 12 GB in the temporary folder. `--scale` shrinks the dense arrays, and MPIRUN names another launcher.
import { createHash } from "node:crypto";
import { createReadStream, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { wasmBackend } from "@lowrank/backend-wasm";
import { cleanCoordinates } from "@lowrank/core";
import { openDataset } from "@lowrank/io/node";
import { type Measurement, measure, print } from "./measure.js";
import { Planted } from "./planted.js";

const { values: flags, positionals } = parseArgs({ allowPositionals: true, options: { scale: { type: "string" } } });
const WRITE = ["--write", "cleaned,summary"];
const folder = mkdtempSync(join(tmpdir(), "lowrank-large-"));
const path = (name: string): string => join(folder, name);

function dense(rows: number): Planted {
  const planted = new Planted([Math.ceil(rows * Number(flags.scale ?? 1)), 1000, 1000]);
  planted.writeDense(path("dense.npy"));
  return planted;
}

function cleanDense(
  name: string,
  planted: Planted,
  more: readonly string[],
  launcher?: readonly string[],
): Measurement {
  const measured = measure(path("dense.npy"), path("out"), [...WRITE, ...more], launcher);
  print(`${planted.shape.join(" x ")}, ${name}`, measured);
  console.log(
    `  relative error of the fills: ${planted.errorOfFills(path("dense.npy"), path("out/cleaned.npy")).toExponential(2)}`,
  );
  return measured;
}

async function digest(name: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path(name))) hash.update(chunk);
  return hash.digest("hex");
}

function printRatio(name: string, a: Measurement, b: Measurement, factor = 1): void {
  const [wall, cpu] = [a.seconds / b.seconds, a.cpuSeconds / b.cpuSeconds].map((ratio) => (ratio * factor).toFixed(2));
  console.log(`${name}: ${wall} (${cpu} in CPU time)`);
}

/** The median CPU time of an iteration, in milliseconds. A named method keeps the rank fixed, where `auto` grows it. */
async function iterationCost(name: string): Promise<number> {
  const [dataset, backend] = await Promise.all([openDataset(path(name)), wasmBackend({ threads: 1 })]);
  if (dataset.kind !== "coordinates") throw new Error(`${name} is not a list`);
  const times: number[] = [];
  const onProgress = (): void => {
    const { user, system } = process.cpuUsage();
    times.push((user + system) / 1000);
  };
  await cleanCoordinates(dataset.list, { backend, method: "scaled-gd", rank: 5, iterations: 15, onProgress });
  await backend.dispose();
  const steps = times.slice(1).map((time, n) => time - times[n]);
  return steps.sort((a, b) => a - b)[steps.length >> 1];
}

const BENCHMARKS: Record<string, () => Promise<void>> = {
  async list() {
    const planted = new Planted([2000, 2000, 2000]);
    for (const [name, count] of Object.entries({ many: 4e6, few: 4e5, query: 1e4 }))
      planted.writeList(path(`${name}.tns`), count);
    print("2,000³ with 4 million cells", measure(path("many.tns"), path("list"), ["--at", path("query.tns")]));
    const [truth, predicted] = ["query.tns", "list/predicted.tns"].map((name) =>
      readFileSync(path(name), "utf8")
        .trim()
        .split("\n")
        .map((line) => Number(line.split(" ")[3])),
    );
    const error = Math.hypot(...truth.map((value, n) => value - predicted[n])) / Math.hypot(...truth);
    console.log(`  relative error on unseen cells: ${error.toExponential(2)}`);
    const [few, many] = [await iterationCost("few.tns"), await iterationCost("many.tns")];
    console.log(
      `An iteration: ${many.toFixed(0)} ms of CPU, ${(many / few).toFixed(1)} times that of a tenth of the cells`,
    );
  },

  async stream() {
    const small = dense(256);
    const held = cleanDense("held in memory", small, ["--memory", "4G"]);
    const heldDigest = await digest("out/cleaned.npy");
    printRatio("Streamed over held", cleanDense("streamed", small, ["--memory", "256M"]), held);
    console.log(`The same bytes: ${heldDigest === (await digest("out/cleaned.npy"))}`);
    const large = dense(1250);
    const streamed = cleanDense("streamed", large, ["--memory", "512M"]);
    printRatio("Per cell, the large array over the held one", streamed, held, small.shape[0] / large.shape[0]);
  },

  async mpi() {
    const planted = dense(256);
    const launcher = (process.env.MPIRUN ?? "mpirun").split(" ");
    const [one, two] = [1, 2].map((count) =>
      cleanDense(`${count} x 1 thread`, planted, ["--mpi", "--threads", "1"], [...launcher, "-n", `${count}`]),
    );
    printRatio("One process over two", one, two);
  },
};

try {
  for (const name of positionals.length > 0 ? positionals : Object.keys(BENCHMARKS)) {
    if (!BENCHMARKS[name]) throw new Error(`there is no benchmark "${name}"; name some of ${Object.keys(BENCHMARKS)}`);
    await BENCHMARKS[name]();
    console.log(`Load average: ${loadavg()[0].toFixed(1)} on ${availableParallelism()} cores\n`);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}

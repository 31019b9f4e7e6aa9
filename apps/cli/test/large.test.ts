import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Random } from "@lowrank/core";
import { openDataset } from "@lowrank/io/node";
import { beforeAll, describe, expect, test } from "vitest";
import { writeNpy } from "../../../packages/io/src/arrays/npy.js";
import { describeUnless } from "../../../test/support/needs.js";
import { ROOT, scratchFolder } from "../../../test/support/scratch.js";
import { Checkpoint } from "../src/large/checkpoint.js";
import { checkDiskSpace } from "../src/large/work-folder.js";

const folder = scratchFolder();
const path = (...names: string[]) => join(folder, ...names);
const text = (...names: string[]) => readFileSync(path(...names), "utf8");
const command = (line: string) => [
  process.execPath,
  join(ROOT, "apps/cli/bin/lowrank.js"),
  "clean",
  "--threads",
  "1",
  ...line.split(" "),
];
const run = ([program, ...args]: string[], env = {}) =>
  spawnSync(program, args, { cwd: folder, encoding: "utf8", timeout: 100_000, env: { ...process.env, ...env } });
const clean = (line: string, env = {}) => run(command(line), env);

/** 71 rows, so that neither 2 nor 3 processes get even shares. */
const SHAPE = [71, 30, 20];
const random = new Random(5);
const factors = SHAPE.map((length) => random.normalTensor([length, 2]).data);
const truth = new Float64Array(71 * 600).map((_, cell) => {
  const [i, j, k] = [Math.floor(cell / 600), Math.floor(cell / 20) % 30, cell % 20];
  return [0, 1].reduce((sum, r) => sum + factors[0][2 * i + r] * factors[1][2 * j + r] * factors[2][2 * k + r], 0);
});
const data = truth.map((value) => {
  const draw = random.uniform();
  return draw < 0.2 ? Number.NaN : value + (draw < 0.23 ? 20 + 20 * random.uniform() : 0);
});
const save = (name: string, values: Float64Array) =>
  writeFileSync(path(name), Buffer.concat(writeNpy({ type: "float64", shape: SHAPE, data: values })));
save("a.npy", data);

const numbers = async (...names: string[]) => (await openDataset(path(...names))).array.data;
const flaggedCells = (out: string) =>
  text(out, "anomalies.csv")
    .split("\n")
    .map((line) => line.split(",").slice(0, 3).join());

async function expectAsPlain(out: string) {
  expect(readdirSync(path(out)).sort()).toEqual(readdirSync(path("plain")).sort());
  for (const name of ["cleaned.npy", "lowrank.npy", "sparse.npy"]) {
    const [ours, plain] = [await numbers(out, name), await numbers("plain", name)];
    expect(ours.reduce((most, value, n) => Math.max(most, Math.abs(value - plain[n])), 0)).toBeLessThan(1e-7);
  }
  expect(flaggedCells(out).sort()).toEqual(flaggedCells("plain").sort());
  const scores = text(out, "anomalies.csv")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => Number(line.split(",")[5]));
  expect(scores).toEqual(scores.toSorted((a, b) => b - a));
  const { rank, holesFilled, cellsFlagged } = JSON.parse(text("plain", "summary.json"));
  expect(JSON.parse(text(out, "summary.json"))).toMatchObject({ rank, holesFilled, cellsFlagged });
}

beforeAll(() => {
  expect(clean("a.npy --out plain").stdout).not.toContain("in blocks");
  expect(clean("a.npy --memory 1M --out streamed").stdout).toContain("in blocks");
});

describe("--memory", () => {
  test("a streamed run gives the plain run's results, and the truth", async () => {
    await expectAsPlain("streamed");
    expect((await numbers("streamed", "cleaned.npy")).every((value, n) => Math.abs(value - truth[n]) < 1e-7)).toBe(
      true,
    );
  });

  test("a table is spilled, and comes back as a table", async () => {
    const rows = Array.from({ length: 71 }, (_, row) =>
      data
        .subarray(600 * row, 600 * row + 100)
        .join()
        .replaceAll("NaN", ""),
    );
    writeFileSync(path("table.csv"), `${rows.join("\n")}\n`);
    expect(clean("table.csv --memory 512K --out table --write cleaned").stdout).toContain("in blocks");
    expect(readdirSync(path("table"))).toEqual(["cleaned.csv"]);
    const cleaned = await numbers("table", "cleaned.csv");
    expect(cleaned.every((value, n) => Math.abs(value - truth[600 * Math.floor(n / 100) + (n % 100)]) < 1e-3)).toBe(
      true,
    );
  });

  test.each([
    ["a.npy --memory 512", /size with its unit/],
    ["a.npy --memory 1M --method rgd --rank 2", /--method rgd needs the whole array/],
    ["a.npy --memory 1M --out streamed", /exists already/],
    ["cut.npy --memory 1M", /truncated/],
  ])("%s is refused", (line, cause) => {
    writeFileSync(path("cut.npy"), readFileSync(path("a.npy")).subarray(0, 9000));
    expect(clean(line)).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
  });

  test("inspect counts the holes of a large array, a block at a time", () => {
    const bytes = new Uint8Array(13e6).fill(3).fill(9, 5e6, 5e6 + 70);
    writeFileSync(path("bytes.npy"), Buffer.concat(writeNpy({ type: "uint8", shape: [130, 1e5], data: bytes })));
    const { stdout } = run([...command("").slice(0, 2), "inspect", "bytes.npy", "--missing", "9", "--json"]);
    expect(JSON.parse(stdout)).toMatchObject({ holes: 70, mean: 3, notes: [expect.stringContaining("in blocks")] });
  });

  test("results that the disk cannot hold are refused", () => {
    checkDiskSpace(folder, 1);
    expect(() => checkDiskSpace(folder, 1e18)).toThrow(/GB of disk space/);
  });
});

function recordsIn(checkpoint: string) {
  const bytes = readFileSync(checkpoint);
  let count = 0;
  for (let at = bytes.indexOf("\n") + 1; at + 16 <= bytes.length; at += 24 + 8 * bytes.readDoubleLE(at + 8)) count++;
  return count;
}

describe("--resume", () => {
  test("a killed run leaves no result, refuses changes, and continues to the same bytes", async () => {
    cpSync(path("a.npy"), path("b.npy"));
    const line = "b.npy --memory 1M --out killed";
    const [program, ...args] = command(line);
    const child = spawn(program, args, { cwd: folder, stdio: "ignore" });
    const exit = once(child, "exit");
    const saved = () => statSync(path("killed/.unfinished/checkpoint"), { throwIfNoEntry: false })?.size ?? 0;
    while (child.exitCode === null && !(saved() && recordsIn(path("killed/.unfinished/checkpoint")) > 12))
      await sleep(5);
    child.kill("SIGKILL");
    expect(await exit).toEqual([null, "SIGKILL"]);
    expect(readdirSync(path("killed"))).toEqual([".unfinished"]);
    truncateSync(path("killed/.unfinished/checkpoint"), saved() - 11);
    cpSync(path("killed"), path("killed-too"), { recursive: true });

    expect(clean(`${line} --resume --seed 9`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--seed changed"),
    });
    expect(Number(/Resumed after (\d+)/.exec(clean(`${line} --resume`).stdout)?.[1])).toBeGreaterThan(5);
    for (const name of ["cleaned.npy", "anomalies.csv", "model.npz"])
      expect(readFileSync(path("killed", name)).equals(readFileSync(path("streamed", name)))).toBe(true);
    await expectAsPlain("killed");

    utimesSync(path("b.npy"), 1, 1);
    expect(clean(`${line}-too --resume`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("the input changed"),
    });
  });

  const fixture = (change = (bytes: Buffer) => bytes, name = "checkpoint-v2") => {
    writeFileSync(path("checkpoint"), change(readFileSync(new URL(`fixtures/${name}`, import.meta.url))));
    return new Checkpoint(path("checkpoint"), { "--seed": 7 }, { resume: true });
  };

  test("a checkpoint of format version 1, whose passes were others, is refused with the remedy", () => {
    expect(() => fixture(undefined, "checkpoint-v1")).toThrow(/version 1.*release that began it.*leave out --resume/);
  });

  test("a checkpoint of format version 2 is read", () => {
    const checkpoint = fixture();
    expect(checkpoint.replay(99)).toBeUndefined();
    expect([0.5, -2, 3].map((key) => checkpoint.replay(key))).toEqual([
      Float64Array.of(1, 2, 3),
      Float64Array.of(1e-300),
      undefined,
    ]);
    checkpoint.close();
  });

  test("a damaged record is passed over, and a later format is refused", () => {
    const checkpoint = fixture((bytes) => bytes.fill(7, bytes.length - 12, bytes.length - 11));
    expect([0.5, -2].map((key) => checkpoint.replay(key)?.length)).toEqual([3, undefined]);
    checkpoint.close();
    expect(() => fixture((bytes) => Buffer.from(bytes.toString().replace('"version":2', '"version":3')))).toThrow(
      /has format version 3/,
    );
  });
});

test("--mpi says what to install", () => {
  const { status, stderr } = clean("a.npy --mpi", { LOWRANK_MPI_LIBRARY: path("absent.so") });
  expect([status, stderr]).toEqual([2, expect.stringContaining("install MPICH or Open MPI")]);
});

for (const [name, launcher] of [
  ["MPICH", ["mpirun.mpich"]],
  ["Open MPI", ["mpirun.openmpi", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none"]],
] as const) {
  const lack = spawnSync(launcher[0], ["--version"]).error && `${launcher[0]} is not installed`;
  describeUnless(lack, `--mpi on ${name}`, () => {
    test.each([2, 3])("%i processes give the plain run's results, and speak once", async (count) => {
      const out = `${launcher[0]}-${count}`;
      const { status, stdout } = run([...launcher, "-n", `${count}`, ...command(`a.npy --mpi --json --out ${out}`)]);
      expect(status).toBe(0);
      expect(JSON.parse(stdout).shape).toEqual(SHAPE);
      await expectAsPlain(out);
    });

    test("a failure in one process stops the job with its message", () => {
      const one = (input: string) => ["-n", "1", ...command(`${input} --mpi --out failed`)];
      const { status, stderr } = run([...launcher, ...one("a.npy"), ":", ...one("absent.npy")]);
      expect(status).toBe(2);
      expect(stderr).toMatch(/process 1 on .*absent.npy: there is no such file/);
      expect(existsSync(path("failed/cleaned.npy"))).toBe(false);
    });
  });
}

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const COMMAND = fileURLToPath(new URL("../../../apps/cli/bin/lowrank.js", import.meta.url));
const REPORT_USAGE = `data:text/javascript,process.on("exit", () => console.log(JSON.stringify(process.resourceUsage())))`;

export interface Measurement {
  readonly seconds: number;
  /** Of the process that used the most, if there are several. */
  readonly cpuSeconds: number;
  readonly peakMegabytes: number;
  readonly iterations: number;
  readonly rank: string;
}

/** Runs `lowrank clean` as a user would, from the start of Node to the last file. */
export function measure(
  input: string,
  out: string,
  flags: readonly string[],
  launcher: readonly string[] = [],
): Measurement {
  const node = [process.execPath, "--import", REPORT_USAGE];
  const [program, ...args] = [
    ...launcher,
    ...node,
    COMMAND,
    "clean",
    input,
    "--out",
    out,
    "--force",
    "--quiet",
    ...flags,
  ];
  const started = performance.now();
  const { status, stdout, stderr, error } = spawnSync(program, args, { encoding: "utf8" });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw error ?? new Error(stderr);
  const usages: NodeJS.ResourceUsage[] = (stdout.match(/\{.*?\}/g) ?? []).map((line) => JSON.parse(line));
  const { iterations, rank } = JSON.parse(readFileSync(join(out, "summary.json"), "utf8"));
  return {
    seconds,
    cpuSeconds: Math.max(...usages.map(({ userCPUTime, systemCPUTime }) => (userCPUTime + systemCPUTime) / 1e6)),
    peakMegabytes: Math.max(...usages.map(({ maxRSS }) => (maxRSS * 1024) / 1e6)),
    iterations,
    rank: rank.join(" x "),
  };
}

export function print(name: string, { seconds, cpuSeconds, peakMegabytes, iterations, rank }: Measurement): void {
  console.log(
    `${name}: ${seconds.toFixed(1)} s (${cpuSeconds.toFixed(1)} s of CPU), ${Math.round(peakMegabytes)} MB, ${iterations} iterations, rank ${rank}`,
  );
}

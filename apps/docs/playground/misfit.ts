import type { Progress } from "@lowrank/core";

/** A line for each stage, since misfits are comparable only within one. */
export function misfitPath(history: readonly Progress[]): string {
  const steps = history.filter(({ loss }) => loss > 0 && loss < Infinity);
  const logs = steps.map(({ loss }) => Math.log(loss));
  const [low, high] = [Math.min(...logs), Math.max(...logs)];
  const point = (n: number): string => `${(100 * n) / steps.length} ${3 + (94 * (high - logs[n])) / (high - low || 1)}`;
  return steps.map(({ stage }, n) => `${stage === steps[n - 1]?.stage ? "L" : "M"}${point(n)}`).join("");
}

import type { Progress, Warning } from "@lowrank/core";

/** One line that cannot steer the terminal, whatever a file's labels hold. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}+/gu, " ");
}

export function printLines(lines: readonly string[]): void {
  process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(""));
}

export function toJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

export function printWarnings(warnings: readonly Warning[]): void {
  for (const { code, message } of warnings) process.stderr.write(`warning (${code}): ${printable(message)}\n`);
}

/** Such as "1 hole" or "1,200 holes". Intl would add 20 ms to every run. */
export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
}

const BAR_WIDTH = 24;
const REDRAW_MS = 100;

/** Runs a job under a progress bar, which is drawn only on a terminal and is gone afterwards. */
export async function withProgress<T>(
  quiet: boolean | undefined,
  job: (onProgress?: (progress: Progress) => void) => Promise<T>,
): Promise<T> {
  const { stderr } = process;
  if (quiet || !stderr.isTTY || process.env.TERM === "dumb") return job();
  const start = performance.now();
  let drawn = start;
  try {
    return await job(({ fraction, stage }) => {
      const now = performance.now();
      if (now - drawn < REDRAW_MS) return;
      drawn = now;
      const bar = "█".repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
      const line = `${bar} ${Math.floor(100 * fraction)}%  ${Math.floor((now - start) / 1000)} s  ${stage}`;
      stderr.write(`\r${line.slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
    });
  } finally {
    stderr.write("\r\x1b[K");
  }
}

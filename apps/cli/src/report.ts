import { basename } from "node:path";
import type { ReportOptions } from "@lowrank/report";
import type { Outcome } from "./outcome.js";

const quoted = (word: string): string => (/^[\w./:,=+@%-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** The heading of a report, and this run's command as a shell would take it. */
export function reportHeading(input: string, commandLine: readonly string[]): ReportOptions {
  return { title: basename(input), command: ["lowrank", ...commandLine.map(quoted)].join(" ") };
}

export async function writeReport({ input, commandLine, dataset, result, summary }: Outcome): Promise<string> {
  const { renderReport } = await import("@lowrank/report");
  return renderReport(dataset.kind === "dense" ? dataset.array : dataset.list, result, {
    ...reportHeading(input, commandLine),
    axes: dataset.axes,
    view: commandLine[0] === "background" ? "background" : undefined,
    notes: summary.notes,
    warnings: summary.warnings,
  });
}

import { basename } from "node:path";
import type { CleanReportOptions } from "@lowrank/report";
import type { Outcome } from "./outcome.js";

const quoted = (word: string): string => (/^[\w./:,=+@%-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

const asCommand = (words: readonly string[]): string => ["lowrank", ...words.map(quoted)].join(" ");

/**
 * The heading of a report, this run's command as a shell would take it, and the command that applies a review.
 * In a file of several fields, a review belongs to the one whose folder it lies in.
 */
export function reportHeading(input: string, commandLine: readonly string[], fieldFolder?: string): CleanReportOptions {
  const others = commandLine.filter(
    (word, n) => !/^--(force$|events(=|$))/.test(word) && commandLine[n - 1] !== "--events",
  );
  const review = fieldFolder === undefined ? "review.csv" : `${fieldFolder}/review.csv`;
  const end = others.includes("--") ? others.indexOf("--") : others.length;
  const rerun = asCommand(others.toSpliced(end, 0, "--events", review, "--force"));
  return { title: basename(input), command: asCommand(commandLine), rerun };
}

export async function writeReport({ input, commandLine, dataset, fieldFolder, result }: Outcome): Promise<string> {
  const { renderReport } = await import("@lowrank/report");
  return renderReport(dataset.kind === "dense" ? dataset.array : dataset.list, result, {
    ...reportHeading(input, commandLine, fieldFolder),
    axes: dataset.axes,
    view: commandLine[0] === "background" ? "background" : undefined,
    notes: result.summary.notes,
    warnings: result.summary.warnings,
  });
}

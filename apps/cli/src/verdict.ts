import type { Summary } from "@lowrank/core";
import type { Dataset, DatasetSummary } from "@lowrank/io";
import { counted, printLines, printWarnings } from "./terminal.js";

function rounded(value: number): string {
  return String(Number(value.toPrecision(3)));
}

/** The notes and warnings of a summary but for the reader's own, which were printed before the run. */
export function sayWhatIsNew(
  { notes, warnings }: DatasetSummary,
  read: Partial<Pick<Dataset, "notes" | "warnings">>,
  talks: boolean,
): void {
  if (talks) printLines(notes.slice(read.notes?.length));
  printWarnings(warnings.slice(read.warnings?.length));
}

/** The summary in plain words. */
export function verdict(summary: Summary): string[] {
  const { holdoutError, baselineError, outlierSlices } = summary;
  const model = summary.model === "tubal" ? "tubal" : summary.shape.length === 2 ? "matrix" : "Tucker";
  const rank = model === "matrix" && new Set(summary.rank).size === 1 ? summary.rank[0] : summary.rank.join(" x ");
  const means = {
    "low-rank": `a ${model} model of rank ${rank}`,
    shrinkage: `a shrunk ${model} model of rank about ${rank}`,
    interpolation: "interpolation",
    medians: "slice medians",
  };
  const names: Record<string, string> = {
    ...means,
    dynamics: "the series' joint dynamics",
    mixture: "a mixture of kinds of records",
    trees: "boosted trees",
    factorization: "offsets and shrunk factors",
  };
  const fills = Object.entries(summary.blend ?? { [summary.estimator]: 1 }).sort((a, b) => b[1] - a[1]);
  const blend = fills.map(([name, share]) => names[name] + (fills.length > 1 ? ` (${Math.round(100 * share)}%)` : ""));
  const lines = [
    `Filled ${counted(summary.holesFilled, "hole")} and replaced ${counted(summary.cellsFlagged, "cell")}, ` +
      `with ${blend.join(" and ")}, in ${rounded(summary.seconds)} s.`,
  ];
  if (summary.cellsKept > 0) lines.push(`Kept ${counted(summary.cellsKept, "unusual cell")}; the events list them.`);
  if (summary.eventsListed < summary.eventsFound)
    lines.push(
      `Of ${counted(summary.eventsFound, "event")}, only the largest ${counted(summary.eventsListed, "one")} are listed.`,
    );
  if (holdoutError !== null) {
    const baseline = baselineError === null ? "" : `, against ${rounded(baselineError)} for interpolation or medians`;
    const each = (summary.series?.length ?? 0) > 1 ? " The summary has it for each series, in its own unit." : "";
    lines.push(`Expect a filled cell to be off by ${rounded(holdoutError)} on average${baseline}.${each}`);
  }
  if (outlierSlices.length > 0) {
    const labels = outlierSlices.slice(0, 5).map(({ label }) => label);
    const more = outlierSlices.length > labels.length ? ` and ${outlierSlices.length - labels.length} more` : "";
    lines.push(`Unusual as a whole: ${labels.join(", ")}${more}.`);
  }
  return lines;
}

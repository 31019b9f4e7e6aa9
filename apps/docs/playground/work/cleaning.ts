import { relativeError } from "@lowrank/conformance";
import { type CleanOptions, InputError, type NdArray, type Summary } from "@lowrank/core";
import { cleanDataset, type Dataset, encodeAnomalies, encodeEvents } from "@lowrank/io";
import { renderReport } from "@lowrank/report";
import { optionsOf } from "../flags.js";
import type { Job, Result, SheetResult } from "../messages.js";
import { toFile } from "./files.js";
import { cellsOf, pictureOf, type Reading } from "./reading.js";

export type Running = Pick<CleanOptions, "backend" | "onProgress">;

const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** What was done, and no more than that. */
function verdict(summaries: readonly Summary[], removed: number): string {
  const total = (name: "holesFilled" | "cellsFlagged" | "cellsKept"): number =>
    summaries.reduce((sum, own) => sum + own[name], 0);
  const [filled, replaced, kept] = [total("holesFilled"), total("cellsFlagged"), total("cellsKept")];
  return [
    filled + replaced > 0 && `Filled ${counted(filled, "hole")} and replaced ${counted(replaced, "cell")}.`,
    removed > 0 && `Removed ${counted(removed, "reading")}.`,
    filled + replaced + removed === 0 && "Nothing was changed.",
    kept > 0 && `Kept ${counted(kept, "unusual reading")}.`,
    summaries.every(({ holdoutError }) => holdoutError === null) &&
      "There are too few numbers to tell a wrong one, or to check a fill.",
  ]
    .filter(Boolean)
    .join(" ");
}

async function cleanSheet(title: string, name: string, dataset: Dataset, job: Job, running: Running) {
  const { schema, review: reviewFile } = job.corrections.get(name) ?? {};
  const review = reviewFile && { name: reviewFile.name, bytes: new Uint8Array(await reviewFile.arrayBuffer()) };
  const result = await cleanDataset(dataset, { ...optionsOf(job.flags), ...running, schema, review });
  const { cleaned, summary, events } = result;
  const report = renderReport(cellsOf(dataset), result, { title, axes: dataset.axes, notes: summary.notes });
  const files = [
    ...(await Promise.all(dataset.files("cleaned").map(async (own) => toFile(own.name, await own.encode(cleaned))))),
    toFile("events.csv", encodeEvents(events, dataset.timeAt)),
    toFile("anomalies.csv", encodeAnomalies(dataset, result.anomalies)),
    new File([report], "report.html"),
    ...(reviewFile ? [reviewFile] : []),
    ...(schema ? [new File([JSON.stringify(schema, null, 2)], "schema.json")] : []),
  ];
  const removed = events.reduce((sum, { action, cells }) => sum + (action === "removed" ? cells : 0), 0);
  const sheet: SheetResult = { name, report, files, picture: pictureOf(dataset, cleaned, result.schema) };
  return { sheet, cleaned, summary, removed };
}

export const accuracy = (found: NdArray, truth: NdArray): string =>
  `The result is ${Number((100 * relativeError(found.data, truth.data)).toPrecision(2))}% off the undamaged example.`;

export async function cleanAll(
  { name: fileName, sheets, copies, truth }: Reading,
  job: Job,
  running: Running,
): Promise<{ message: string; result: Result }> {
  const done: Awaited<ReturnType<typeof cleanSheet>>[] = [];
  const remarks: string[] = [];
  for (const { name, dataset, fault } of sheets) {
    try {
      if (!dataset) throw new InputError(fault);
      done.push(await cleanSheet(sheets.length > 1 ? `${fileName}: ${name}` : fileName, name, dataset, job, running));
    } catch (error) {
      if (!(error instanceof InputError) || sheets.length === 1 || job.corrections.has(name)) throw error;
      remarks.push(`"${name}" is left as it came: ${error.message}.`);
    }
  }
  if (done.length === 0) throw new InputError(remarks.join(" "));
  const cleaned = new Map(done.map((own) => [own.sheet.name, own.cleaned]));
  const files: File[] = [];
  for (const copy of copies)
    if ("encode" in copy)
      files.push(toFile(copy.name, await copy.encode(cleaned, ({ message }) => remarks.push(message))));
  const removed = done.reduce((sum, own) => sum + own.removed, 0);
  const sentences = [
    verdict(
      done.map(({ summary }) => summary),
      removed,
    ),
    ...remarks,
  ];
  // A reading that was removed has no error to speak of.
  if (truth && removed === 0) sentences.push(accuracy(done[0].cleaned, truth));
  return { message: sentences.join(" "), result: { sheets: done.map(({ sheet }) => sheet), files } };
}

import { decompose, InputError } from "@lowrank/core";
import { encodeNpz } from "@lowrank/io";
import { renderDecompositionReport } from "@lowrank/report";
import type { Job, Result, SheetResult } from "../messages.js";
import { accuracy, type Running } from "./cleaning.js";
import { toFile } from "./files.js";
import { cellsOf, pictureOf, type Reading } from "./reading.js";

export async function decomposeAll(
  { name: fileName, sheets, truth }: Reading,
  job: Job,
  running: Running,
): Promise<{ message: string; result: Result }> {
  const { model, rank, nonNegative } = job.decomposition;
  const ranks = rank
    .split(/[\s,x]+/)
    .filter(Boolean)
    .map(Number);
  if (ranks.some(Number.isNaN)) throw new InputError(`the rank is "${rank}"; give a number, or one for each axis`);
  const options = {
    ...running,
    model,
    rank: ranks.length > 1 ? ranks : ranks[0],
    nonNegative: model === "cp" && nonNegative,
  };
  const [done, sentences]: [SheetResult[], string[]] = [[], []];
  for (const { name, dataset, schema, notes } of sheets) {
    if (!dataset || !schema) continue;
    const result = await decompose(cellsOf(dataset), options);
    const { factors, core, weights, lowrank, summary } = result;
    const report = renderDecompositionReport(result, {
      title: [fileName, name].filter(Boolean).join(": "),
      axes: dataset.axes,
      notes,
    });
    const parts = Object.fromEntries(factors.map((factor, axis) => [`factor_${axis}`, factor]));
    const archive = toFile(
      "factors.npz",
      await encodeNpz({ ...parts, ...(core && { core }), ...(weights && { weights }) }),
    );
    done.push({
      name,
      report,
      picture: pictureOf(dataset, lowrank, schema),
      files: [archive, new File([report], "report.html")],
    });
    sentences.push(
      `Found a ${model} model of rank ${summary.rank.join(" x ")}.`,
      ...(truth ? [accuracy(lowrank, truth)] : []),
    );
  }
  if (done.length === 0) throw new InputError(sheets[0].fault);
  return { message: sentences.join(" "), result: { sheets: done, files: [] } };
}

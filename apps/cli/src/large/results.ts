import {
  type Anomalies,
  type CleanBlocksResult,
  type CleanResult,
  modelToArrays,
  type NdArray,
  type NumericArray,
  stridesOf,
} from "@lowrank/core";
import { type Dataset, type DatasetResult, encodeAnomalies, encodeEvents, encodeNpz } from "@lowrank/io";
import { type BlockFiles, type BlockOutput, type LargeArray, mergeRuns } from "@lowrank/io/blocks";
import type { Outcome } from "../outcome.js";
import type { OutputName } from "../outputs.js";
import { reportHeading } from "../report.js";
import type { ResultFile } from "../result-folder.js";
import { toJson } from "../terminal.js";

export interface BlockInput {
  readonly path: string;
  readonly array: LargeArray;
  /** Set if the file had to be read whole. Its results then go back into its own format. */
  readonly dataset?: Dataset;
}

export interface BlockOutcome extends Pick<Outcome, "commandLine" | "fieldFolder"> {
  readonly result: DatasetResult<CleanBlocksResult>;
}

/** What a run has left in its work folder. */
export interface BlockStore {
  readonly files: BlockFiles;
  /** Each process's flagged cells. */
  readonly runs: readonly string[];
}

/** Some consecutive cells along the last axis. */
function readRun(files: BlockFiles, name: "input" | BlockOutput, start: number, end: number): NumericArray {
  const { shape } = files;
  const at = stridesOf(shape).map((stride, axis) => Math.floor(start / stride) % shape[axis]);
  return files.readBack(name, { start: at, shape: shape.map(() => 1).with(-1, end - start) });
}

/** Stands in for an input too large to hold, by reading each cell that is asked for. */
function onDemand(files: BlockFiles): NdArray {
  const read = (cell: number): NumericArray => readRun(files, "input", cell, cell + 1);
  const data = new Proxy(read(0).slice(), {
    get: (first, key) => (typeof key === "string" && /^\d/.test(key) ? read(Number(key))[0] : Reflect.get(first, key)),
  });
  return { data, shape: files.shape };
}

/** A report draws a bounded number of cells, however large the array is. */
async function writeReport(
  { path, array }: BlockInput,
  { files, runs }: BlockStore,
  { result, commandLine, fieldFolder }: BlockOutcome,
): Promise<string> {
  const { renderReport } = await import("@lowrank/report");
  const [anomalies]: Iterable<Anomalies> = mergeRuns(runs);
  const part: CleanResult["part"] = (name, start, end) => readRun(files, name, start, end);
  const { notes, warnings } = result.summary;
  return renderReport(
    onDemand(files),
    { ...result, part, anomalies },
    {
      ...reportHeading(path, commandLine, fieldFolder),
      axes: array.axes,
      view: "cells",
      notes,
      warnings,
    },
  );
}

/** The files for the names that `--write` gave. The outcome is asked for only when they are written. */
export function resultFiles(
  input: BlockInput,
  store: BlockStore,
  names: readonly OutputName[],
  outcome: () => BlockOutcome,
): ResultFile[] {
  const { array, dataset } = input;
  const { files, runs } = store;
  const arrayFiles = (name: BlockOutput): ResultFile[] => {
    if (!dataset) return [{ name: `${name}.npy`, content: () => ({ finishedAt: files.pathOf(name) }) }];
    let held: NdArray | undefined;
    return dataset.files(name).map((file, index, all) => ({
      name: file.name,
      content() {
        const whole = held ?? files.readWhole(name);
        held = index + 1 < all.length ? whole : undefined;
        return file.encode(whole);
      },
    }));
  };
  const labelled = (): Parameters<typeof encodeAnomalies>[0] => ({
    kind: "dense",
    axes: array.axes,
    array: onDemand(files),
  });
  const others: Partial<Record<OutputName, ResultFile>> = {
    anomalies: { name: "anomalies.csv", content: () => encodeAnomalies(labelled(), mergeRuns(runs)) },
    events: { name: "events.csv", content: () => encodeEvents(outcome().result.events, dataset?.timeAt) },
    model: { name: "model.npz", content: () => encodeNpz(modelToArrays(outcome().result.model)) },
    report: { name: "report.html", content: () => writeReport(input, store, outcome()) },
    summary: { name: "summary.json", content: () => toJson(outcome().result.summary) },
  };
  return names.flatMap((name) => others[name] ?? arrayFiles(name as BlockOutput));
}

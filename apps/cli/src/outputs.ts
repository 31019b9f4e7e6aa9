import { type CleanResult, modelToArrays, type NumericArray } from "@lowrank/core";
import { type ArrayOutput, type Dataset, encodeAnomalies, encodeEvents, encodeNpz } from "@lowrank/io";
import type { Outcome } from "./outcome.js";
import { writeReport } from "./report.js";
import type { ResultFile } from "./result-folder.js";
import { toJson } from "./terminal.js";

/** A file whose name is known before the task runs. */
export interface PlannedFile {
  readonly name: string;
  readonly content: (outcome: Outcome) => ReturnType<ResultFile["content"]>;
}

const PIECE_CELLS = 2 ** 16;

function* piecesOf(result: CleanResult, name: "cleaned" | "sparse"): Generator<NumericArray> {
  for (let start = 0; start < result.lowrank.data.length; start += PIECE_CELLS)
    yield result.part(name, start, start + PIECE_CELLS);
}

function arrayOutput(output: ArrayOutput): (dataset: Dataset) => PlannedFile[] {
  return (dataset) =>
    dataset.files(output).map(({ name, encode, encodePieces }) => ({
      name,
      content({ result }) {
        if (encodePieces && (output === "cleaned" || output === "sparse"))
          return encodePieces(piecesOf(result, output));
        const array = result[output];
        if (!array) throw new Error(`this task gives no ${output}; leave it out of --write`);
        return encode(array);
      },
    }));
}

function oneFile(name: string, content: PlannedFile["content"]): () => PlannedFile[] {
  return () => [{ name, content }];
}

/** What `--write` can name, in the order of writing. The summary comes last, so that it marks a finished run. */
export const OUTPUTS = {
  cleaned: arrayOutput("cleaned"),
  lowrank: arrayOutput("lowrank"),
  sparse: arrayOutput("sparse"),
  lower: arrayOutput("lower"),
  upper: arrayOutput("upper"),
  status: arrayOutput("status"),
  flags: arrayOutput("flags"),
  events: oneFile("events.csv", ({ result, dataset }) => encodeEvents(result.events, dataset.timeAt)),
  anomalies: oneFile("anomalies.csv", ({ dataset, result }) => encodeAnomalies(dataset, result.anomalies)),
  model: oneFile("model.npz", ({ result }) => encodeNpz(modelToArrays(result.model))),
  report: oneFile("report.html", writeReport),
  summary: oneFile("summary.json", ({ result }) => toJson(result.summary)),
};

export type OutputName = keyof typeof OUTPUTS;
export const OUTPUT_NAMES = Object.keys(OUTPUTS) as OutputName[];
/** These cost an extra calibration, so they are written only on request. */
export const INTERVAL_OUTPUTS: readonly OutputName[] = ["lower", "upper"];
export const INTERVAL_COVERAGE = 0.9;

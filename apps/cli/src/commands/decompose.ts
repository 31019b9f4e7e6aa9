import { type DecomposeOptions, type Decomposition, decompose, type NdArray, type TaskOptions } from "@lowrank/core";
import { type Dataset, encodeNpz, onlyField } from "@lowrank/io";
import { type Command, Option } from "commander";
import type { BackendFlags } from "../backends.js";
import {
  backendFlags,
  type FitFlags,
  fitFlags,
  type OutputFlags,
  outputFlags,
  parsePositive,
  pickFit,
  type ReadFlags,
  readFlags,
} from "../flags.js";
import { openInput } from "../input.js";
import { reportHeading } from "../report.js";
import { checkFolder, defaultFolder, type ResultFile, writeFolder } from "../result-folder.js";
import { counted, printLines, printWarnings, toJson, withProgress } from "../terminal.js";
import { cellsIn, withBackend } from "../with-backend.js";

interface DecomposeFlags
  extends OutputFlags,
    ReadFlags,
    FitFlags,
    BackendFlags,
    Pick<DecomposeOptions, "error" | "nonNegative" | "seed"> {}

const EXAMPLES = `
factors.npz holds factor_0, factor_1 and so on, the core or the weights, and the losses.

Examples:
  lowrank decompose scan.npy
  lowrank decompose spectra.npy --model cp --rank 3 --non-negative
  lowrank decompose cube.npy --error 0.05
  lowrank decompose scan.npy --method scaled-gd --rank 5,5,3`;

function partsOf({ factors, core, weights, losses }: Decomposition): Record<string, NdArray> {
  return {
    ...Object.fromEntries(factors.map((factor, axis) => [`factor_${axis}`, factor])),
    ...(core && { core }),
    ...(weights && { weights }),
    losses: { data: Float64Array.from(losses), shape: [losses.length] },
  };
}

/** The files, whose names are known before there is a result. */
function filesOf(input: string, flags: DecomposeFlags, dataset: Dataset, result: () => Decomposition): ResultFile[] {
  const { axes, notes } = dataset;
  const warnings = (): Dataset["warnings"] => [...dataset.warnings, ...result().summary.warnings];
  const report = async (): Promise<string> => {
    const options = { ...reportHeading(input, flags.commandLine), axes, notes, warnings: warnings() };
    return (await import("@lowrank/report")).renderDecompositionReport(result(), options);
  };
  return [
    { name: "factors.npz", content: () => encodeNpz(partsOf(result())) },
    ...(["lowrank", "sparse"] as const).flatMap((output) =>
      dataset.files(output).map(({ name, encode }) => ({ name, content: () => encode(result()[output]) })),
    ),
    { name: "report.html", content: report },
    { name: "summary.json", content: () => toJson({ ...result().summary, warnings: warnings(), notes }) },
  ];
}

function describe({ summary: { model, rank, error, outliers } }: Decomposition): string {
  const apart = outliers > 0 ? `, apart from ${counted(outliers, "outlier")}` : "";
  return `A ${model} model of rank ${rank.join(" x ")} fits with a relative error of ${Number(error.toPrecision(3))}${apart}.`;
}

export function decomposeDataset(
  dataset: Dataset,
  flags: FitFlags & Pick<DecomposeOptions, "error" | "nonNegative" | "seed">,
  options: TaskOptions,
): Promise<Decomposition> {
  const { error, nonNegative, seed } = flags;
  const cells = dataset.kind === "dense" ? dataset.array : dataset.list;
  return decompose(cells, { ...options, ...pickFit(flags), error, nonNegative, seed });
}

async function run(input: string, flags: DecomposeFlags): Promise<void> {
  const folder = flags.out ?? defaultFolder(input);
  const talks = !flags.quiet && !flags.json;
  let result: Decomposition;
  const prepare = async (): Promise<{ dataset: Dataset; files: ResultFile[] }> => {
    const dataset = await onlyField(await openInput(input, flags), input).read();
    const files = filesOf(input, flags, dataset, () => result);
    await checkFolder(folder, files, { inputs: [input, ...(flags.mask ? [flags.mask] : [])], force: flags.force });
    return { dataset, files };
  };
  await withBackend(
    flags,
    prepare,
    ({ dataset }) => cellsIn(dataset),
    async (backend, { dataset, files }) => {
      if (talks) printLines([`Read ${input}: ${dataset.format}, ${dataset.shape.join(" x ")}.`, ...dataset.notes]);
      result = await withProgress(flags.quiet, (onProgress) =>
        decomposeDataset(dataset, flags, { backend, onProgress }),
      );
      printWarnings([...dataset.warnings, ...result.summary.warnings]);
      await writeFolder(folder, files);
      const names = new Set(files.map(({ name }) => name.replace(/\/.*/, "/")));
      if (talks) printLines([describe(result), `Results are in ${folder}: ${[...names].join(", ")}`]);
      if (flags.json) process.stdout.write(String(await files[files.length - 1].content()));
      if (result.summary.stopReason === "diverged")
        throw new Error("the fit diverged; the results are its best iteration");
    },
  );
}

export function decomposeFlags(): Option[] {
  const fitting = fitFlags().map((flag) => (flag.long === "--model" ? flag.choices(["tucker", "tubal", "cp"]) : flag));
  const own = [
    new Option("--error <share>", "in place of --rank: the relative error of a Tucker model").argParser(parsePositive),
    new Option("--non-negative", "keep the factors of a CP model at 0 or above"),
  ];
  return [...fitting, ...own.map((flag) => flag.helpGroup(fitting[0].helpGroupHeading as string))];
}

export function addDecompose(program: Command): void {
  const command = program
    .command("decompose")
    .description("give the factors of a Tucker, tubal or CP model")
    .argument("<input>", "an array, a table or a list of cells")
    .addHelpText("after", EXAMPLES)
    .action(run);
  for (const option of [...decomposeFlags(), ...outputFlags(), ...readFlags(), ...backendFlags()])
    command.addOption(option);
}

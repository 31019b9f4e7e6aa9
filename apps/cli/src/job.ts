// Where the results of cleaning one field go. A run, in memory or in blocks, need not know if its file has others.
import type { InputError, NdArray, Warning } from "@lowrank/core";
import type { CleanedField, CleanedFields, Contents, DatasetSummary, Field, Warn } from "@lowrank/io";
import type { ArrayOnDisk } from "@lowrank/io/blocks";
import type { BackendFlags } from "./backends.js";
import type { JudgeFlags, OutputFlags, ReadFlags } from "./flags.js";
import type { OutputName } from "./outputs.js";
import { checkFolder, defaultFolder, type ResultFile, type ResultName, writeFolder } from "./result-folder.js";
import { printLines, printWarnings, toJson } from "./terminal.js";
import { verdict } from "./verdict.js";

export interface TaskFlags extends OutputFlags, ReadFlags, JudgeFlags, BackendFlags {
  readonly write: readonly OutputName[];
  readonly seed?: number;
}

/** What a finished run hands over. */
export interface Delivery {
  readonly files: readonly ResultFile[];
  readonly summary: DatasetSummary;
  /** Asked for at most once. */
  readonly cleaned: () => NdArray | ArrayOnDisk;
}

export interface Job {
  readonly input: string;
  readonly field: Field;
  /** If its file has other fields: its own folder among the results. */
  readonly fieldFolder?: string;
  /** The input again in its own format, if the field is its only one. */
  readonly copies?: Contents["copies"];
  /** For unfinished work. */
  readonly folder: string;
  /** Refuses, before any work is done, files that could not be written. `inputs` are read besides the input. */
  check(names: readonly string[], inputs?: readonly string[]): Promise<void>;
  deliver(delivery: Delivery): Promise<void>;
  /** Takes the reason why the field cannot be cleaned, and throws it unless other fields may yet be. */
  giveUp(reason: InputError): void;
}

export const resultFolder = (input: string, { out }: TaskFlags): string => out ?? defaultFolder(input);

export const talks = ({ quiet, json }: TaskFlags): boolean => !quiet && !json;

export function checkResults(
  input: string,
  flags: TaskFlags,
  results: readonly ResultName[],
  others: readonly string[] = [],
): Promise<void> {
  const inputs = [input, ...(flags.furtherInputs ?? []), flags.mask, flags.events, flags.schemaFile, ...others].filter(
    (path) => path !== undefined,
  );
  return checkFolder(resultFolder(input, flags), results, { inputs, force: flags.force });
}

/** The input in its own format, if `cleaned` is asked for. What it cannot hold joins `warnings`, before the summary is written. */
export function copyFiles(
  { copies }: Contents,
  flags: TaskFlags,
  cleaned: () => CleanedFields,
  warnings: () => Warning[],
): ResultFile[] {
  const warn: Warn = (warning) => {
    warnings().push(warning);
    printWarnings([warning]);
  };
  return (flags.write.includes("cleaned") ? copies : []).map((copy) =>
    "encode" in copy
      ? { name: copy.name, content: () => copy.encode(cleaned(), warn) }
      : {
          name: copy.name,
          isFolder: copy.isFolder,
          content: () => ({ saveAs: (path) => copy.save(cleaned(), path, warn) }),
        },
  );
}

/** Writes the results and says where they are. */
export async function publish(
  input: string,
  flags: TaskFlags,
  files: readonly ResultFile[],
  summary: object,
  lines: readonly string[],
): Promise<void> {
  const folder = resultFolder(input, flags);
  await writeFolder(folder, files);
  const written = new Set(files.map(({ name }) => name.replace(/\/.*/, "/")));
  if (talks(flags)) printLines([...lines, `Results are in ${folder}: ${[...written].join(", ")}`]);
  if (flags.json) process.stdout.write(toJson(summary));
}

/** The job of a file's only field, whose results go straight into the folder. */
export function soleJob(input: string, flags: TaskFlags, contents: Contents, field: Field): Job {
  let values: CleanedField | ArrayOnDisk | undefined;
  let fetch: Delivery["cleaned"];
  let warnings: Warning[];
  const fields = (): CleanedFields => {
    values ??= fetch();
    return new Map([[field.name, values]]);
  };
  const copies = copyFiles(contents, flags, fields, () => warnings);
  return {
    input,
    field,
    copies: contents.copies,
    folder: resultFolder(input, flags),
    check: (names, inputs) => checkResults(input, flags, [...copies, ...names.map((name) => ({ name }))], inputs),
    async deliver({ files, summary, cleaned }) {
      [fetch, warnings] = [cleaned, summary.warnings];
      try {
        await publish(input, flags, [...copies, ...files], summary, verdict(summary));
      } finally {
        if (values && "close" in values) values.close();
      }
    },
    giveUp(reason) {
      throw reason;
    },
  };
}

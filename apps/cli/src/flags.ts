import { type CleanOptions, KIND_NAMES } from "@lowrank/core";
import type { ReadOptions } from "@lowrank/io";
import { InvalidArgumentError, Option } from "commander";
import { BACKEND_NAMES } from "./backends.js";

/** A parser for a flag's number, which must pass the test that `expected` puts in words. */
export function numberFlag(expected: string, test: (value: number) => boolean): (text: string) => number {
  return (text) => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    if (!Number.isFinite(value) || !test(value)) throw new InvalidArgumentError(`Give ${expected}`);
    return value;
  };
}

export const parseCount = numberFlag("a whole number from 1", (value) => Number.isInteger(value) && value >= 1);
const parseWhole = numberFlag("a whole number from 0", (value) => Number.isSafeInteger(value) && value >= 0);
export const parsePositive = numberFlag("a number above 0", (value) => value > 0);
const parseNonNegative = numberFlag("a number from 0", (value) => value >= 0);
const parseDraws = numberFlag(
  "a whole number from 1 to 1000",
  (value) => Number.isInteger(value) && value >= 1 && value <= 1000,
);
const parseNumber = numberFlag("a number", () => true);
const parsePrecision = numberFlag("32 or 64", (value) => value === 32 || value === 64);

function parseRank(text: string): number | number[] {
  const ranks = text.split(",").map(parseCount);
  return ranks.length === 1 ? ranks[0] : ranks;
}

function repeatable(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

function group(heading: string, options: Option[]): Option[] {
  return options.map((option) => option.helpGroup(heading));
}

export interface OutputFlags {
  /** No flag, but the arguments as they were given, for the report. */
  readonly commandLine: readonly string[];
  readonly out?: string;
  readonly force?: boolean;
  readonly json?: boolean;
  readonly quiet?: boolean;
}

export function outputFlags(...extra: Option[]): Option[] {
  return group("Output:", [
    new Option("-o, --out <dir>", "folder for the results (default: NAME-lowrank, in the current folder)"),
    ...extra,
    new Option("-f, --force", "replace existing results"),
    new Option("--json", "print the summary as JSON"),
    new Option("-q, --quiet", "print only warnings and errors"),
  ]);
}

export interface ReadFlags extends Omit<ReadOptions, "mask"> {
  /** The files that form one record with the input. */
  readonly furtherInputs?: readonly string[];
  readonly mask?: string;
  /** No flag, but where the schema came from. */
  readonly schemaFile?: string;
}

export function readFlags(): Option[] {
  const list = (text: string): string[] => text.split(",");
  const separator = (text: string): string => ({ tab: "\t", "\\t": "\t", space: " " })[text] ?? text;
  return [
    ...group("Reading:", [
      new Option(
        "--schema <file>",
        "all or part of the schema that inspect --json shows; it overrules what is inferred",
      ),
      new Option("--kind <kind>", "what the data is (default: inferred)").choices(KIND_NAMES),
      new Option("--missing <value>", "a value that marks a hole, such as -9999; may be repeated").argParser(
        repeatable,
      ),
      new Option("--variable <name>", "only this array of the file, or this sheet of a workbook"),
      new Option("--mask <file>", "a picture or array that is bright or nonzero on the holes"),
      new Option("--absent <kind>", "what the cells are that a list or table leaves out").choices(["hole", "zero"]),
      new Option(
        "--max-gap <steps>",
        "leave longer stretches without any reading empty (default: a tenth of the record)",
      ).argParser(parseWhole),
    ]),
    ...group("Reading tables (all inferred by default):", [
      new Option("--index <columns>", "the key columns, such as sensor,time; or none").argParser((text) =>
        text === "none" ? [] : list(text),
      ),
      new Option("--value <columns>", "the columns to clean").argParser(list),
      new Option("--carry <columns>", "columns to leave as they are").argParser(list),
      new Option("--header <line>", "the line that names the columns, or none").argParser((text) =>
        /^(none|0)$/.test(text) ? 0 : parseCount(text),
      ),
      new Option("--separator <character>", "between fields: a character, tab or space").argParser(separator),
      new Option("--decimal <mark>", "the decimal mark").choices(["point", "comma"]),
      new Option("--dates <order>", "how to read 01/02/03").choices(["day-first", "month-first", "year-first"]),
      new Option("--encoding <name>", "such as utf-8 or windows-1251"),
    ]),
  ];
}

export type FitFlags = Pick<CleanOptions, "rank" | "model" | "method" | "loss" | "tolerance" | "iterations" | "step">;

export function fitFlags(): Option[] {
  const methods = ["auto", "scaled-gd", "scaled-sm", "rgd", "prgd", "rgd-pruning"];
  return group("Fitting (all chosen from the data by default):", [
    new Option("--rank <ranks>", "one rank, or one per axis, such as 5,5,3").argParser(parseRank),
    new Option("--model <name>", "what is low-rank").choices(["tucker", "tubal"]),
    new Option("--method <name>", "a published algorithm by name").choices(methods),
    new Option("--loss <name>", "what a misfit costs").choices([
      "squared",
      "l1",
      "huber",
      "logistic",
      "probit",
      "poisson",
    ]),
    new Option("--tolerance <share>", "stop once the model changes by less than this").argParser(parseNonNegative),
    new Option("--iterations <count>", "the most iterations of one fit").argParser(parseCount),
    new Option("--step <size>", "the step size of a named method").argParser(parsePositive),
  ]);
}

export function pickFit({ rank, model, method, loss, tolerance, iterations, step }: FitFlags): FitFlags {
  return { rank, model, method, loss, tolerance, iterations, step };
}

export interface JudgeFlags {
  readonly sensitivity?: number;
  readonly events?: string;
  readonly draws?: number;
  readonly notMissing?: readonly number[];
}

export function judgeFlags(): Option[] {
  return group("Judging:", [
    new Option(
      "--sensitivity <factor>",
      "2 replaces and lists more, 0.5 less, 0 only infinite cells (default: 1)",
    ).argParser(parseNonNegative),
    new Option("--events <file>", "a review, such as an edited events.csv, or a maintenance log; it overrules lowrank"),
    new Option("--draws <count>", "also write so many plausible completions, for multiple imputation").argParser(
      parseDraws,
    ),
    new Option("--not-missing <value>", "a reading that looks like a code for a hole; may be repeated").argParser(
      (text, earlier: readonly number[] = []) => [...earlier, parseNumber(text)],
    ),
  ]);
}

export function backendFlags(): Option[] {
  return group("Computing:", [
    new Option("--backend <name>", "where to compute").choices(["auto", ...BACKEND_NAMES]).default("auto"),
    new Option("--threads <count>", "how many threads (default: one per core)").argParser(parseCount),
    new Option("--precision <bits>", "32 or 64").argParser(parsePrecision),
    new Option("--seed <number>", "the same seed gives the same results").argParser(parseWhole),
  ]);
}

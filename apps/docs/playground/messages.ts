// What the page and its worker say to each other.
import type { Progress, Schema, SchemaPatch } from "@lowrank/core";
import type { FlagValues } from "./flags.js";

export const EXAMPLE_NAMES = [
  "Sensor table",
  "Damaged photograph",
  "Tensor of rank 4",
  "Spectra to decompose",
] as const;

export interface Example {
  readonly name: (typeof EXAMPLE_NAMES)[number];
  /** In percent. */
  readonly holes: number;
  readonly outliers: number;
  readonly noise: number;
}

/** What the user says of one sheet or variable. */
export interface Corrections {
  readonly schema?: SchemaPatch;
  readonly review?: File;
}

/** Without a task, the worker only reads the source and shows it. */
export interface Job {
  readonly source: File | Example;
  readonly mask?: File;
  readonly flags: FlagValues;
  /** By the names of the sheets. */
  readonly corrections: ReadonlyMap<string, Corrections>;
  readonly task?: "clean" | "decompose";
  /** The rank is as it was typed. */
  readonly decomposition: {
    readonly model: "tucker" | "tubal" | "cp";
    readonly rank: string;
    readonly nonNegative: boolean;
  };
  readonly backend: "wasm" | "js" | "webgpu";
}

/** A sheet or variable of the file, as it was understood. A file that holds one thing has one, without a name. */
export interface Sheet {
  readonly name: string;
  readonly notes: readonly string[];
  readonly picture?: ImageData;
  readonly schema?: Schema;
  /** Why it cannot be read. */
  readonly fault?: string;
}

export interface SheetResult {
  readonly name: string;
  readonly picture?: ImageData;
  readonly report: string;
  readonly files: readonly File[];
}

export interface Result {
  readonly sheets: readonly SheetResult[];
  /** The whole input again, where that is not among a sheet's own files. */
  readonly files: readonly File[];
}

export type Reply =
  | { readonly kind: "read"; readonly message: string; readonly sheets: readonly Sheet[] }
  | { readonly kind: "progress"; readonly progress: Progress }
  | { readonly kind: "failed"; readonly message: string }
  | { readonly kind: "done"; readonly message: string; readonly result: Result };

// What the Python package asks for. Its options come as the command's own flags, so both take and refuse the same.
import {
  checkSchema,
  type DecomposeOptions,
  InputError,
  type KindName,
  type NdArray,
  type Ruling,
  sizeOf,
} from "@lowrank/core";
import type { CategoryColumn, LabelledArray, ReadOptions } from "@lowrank/io";
import { openMask } from "@lowrank/io/node";
import { Command, CommanderError, type Option } from "commander";
import type { BackendFlags } from "../backends.js";
import { decomposeFlags } from "../commands/decompose.js";
import {
  backendFlags,
  type FitFlags,
  fitFlags,
  type JudgeFlags,
  judgeFlags,
  type ReadFlags,
  readFlags,
} from "../flags.js";
import { largeFlags } from "../large/flags.js";
import { withKind } from "../schema.js";

interface Table {
  readonly names: readonly string[];
  /** NaN and null are holes. */
  readonly columns: readonly (Float64Array | readonly (string | null)[])[];
}

export const cellsOf = ({ data }: Request): number =>
  "array" in data ? sizeOf(data.array.shape) : data.table.columns.length * (data.table.columns[0]?.length ?? 0);

export interface Request {
  readonly task: keyof typeof FLAGS;
  readonly data: { readonly array: LabelledArray } | { readonly table: Table };
  readonly flags: readonly string[];
  readonly schema?: unknown;
  /** Nonzero on the holes of an array whose type has no NaN. */
  readonly holes?: Uint8Array;
  /** For an array of rows: columns of text that go with them. */
  readonly categories?: readonly CategoryColumn[];
  readonly events?: readonly Ruling[];
  /** For `apply`. Its bytes are sent only if they are asked for. */
  readonly model?: { readonly key: string; readonly bytes?: Uint8Array };
  readonly coverage?: number;
  /** Only the cleaned values and the summary are wanted. */
  readonly isBrief?: boolean;
}

export type Flags = Omit<ReadFlags, "mask"> &
  Pick<ReadOptions, "mask"> &
  JudgeFlags &
  FitFlags &
  BackendFlags &
  Pick<DecomposeOptions, "error" | "nonNegative" | "seed">;

const FLAGS = {
  // The data is in memory already, so a limit on memory is taken and changes nothing.
  clean: () => [...fitFlags(), ...judgeFlags(), ...largeFlags().filter(({ long }) => long === "--memory")],
  background: () => [...fitFlags(), ...judgeFlags()],
  apply: judgeFlags,
  decompose: decomposeFlags,
  schema: judgeFlags,
} satisfies Record<string, () => Option[]>;

export async function flagsOf({ task, flags, schema, holes, data }: Request): Promise<Flags> {
  const command = new Command()
    .helpOption(false)
    .exitOverride()
    .configureOutput({ outputError() {} });
  for (const option of [...FLAGS[task](), ...readFlags(), ...backendFlags()]) command.addOption(option);
  try {
    command.parse(flags, { from: "user" });
  } catch (error) {
    throw error instanceof CommanderError ? new InputError(error.message.replace(/^error: /, "")) : error;
  }
  const { mask: path, kind, ...given } = command.opts<Omit<Flags, "mask"> & { mask?: string; kind?: KindName }>();
  const own: NdArray | undefined = holes && "array" in data ? { data: holes, shape: data.array.shape } : undefined;
  const patch = schema || kind ? withKind(checkSchema(schema ?? {}), kind) : undefined;
  return { ...given, schema: patch, mask: path === undefined ? own : await openMask(path) };
}

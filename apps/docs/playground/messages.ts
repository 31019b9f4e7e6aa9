import type { Progress } from "@lowrank/core";
import type { FlagValues } from "./flags.js";

export const EXAMPLE_NAMES = ["Sensor table", "Woven picture", "Tensor of rank 4"] as const;

export interface Example {
  readonly name: (typeof EXAMPLE_NAMES)[number];
  /** Shares from 0 to 1. */
  readonly holes: number;
  readonly outliers: number;
  readonly noise: number;
}

/** Without a backend, the worker only reads the source and shows it. */
export interface Job {
  readonly source: File | Example;
  readonly flags: FlagValues;
  readonly backend?: "wasm" | "js" | "webgpu";
}

export type Reply =
  | { readonly kind: "read"; readonly message: string; readonly picture?: ImageData }
  | { readonly kind: "progress"; readonly progress: Progress }
  | { readonly kind: "failed"; readonly message: string }
  | {
      readonly kind: "cleaned";
      readonly message: string;
      readonly picture?: ImageData;
      readonly report: string;
      readonly files: readonly File[];
    };

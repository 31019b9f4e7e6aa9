import { InputError } from "@lowrank/core";
import type { ReadOptions } from "./dataset.js";

export const TABLE_OPTIONS = [
  "index",
  "value",
  "carry",
  "header",
  "separator",
  "decimal",
  "dates",
  "encoding",
] as const;

/** An option that would be passed over in silence is refused instead. */
export function refuseOptions(options: ReadOptions, names: readonly (keyof ReadOptions)[], input: string): void {
  const name = names.find((candidate) => options[candidate] !== undefined);
  if (name) throw new InputError(`--${name} does not apply to ${input}; leave it out`);
}

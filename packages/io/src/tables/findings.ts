import type { Warning } from "@lowrank/core";

/** What the steps of reading a table have to tell the user. */
export interface Findings {
  readonly notes: string[];
  readonly warnings: Warning[];
}

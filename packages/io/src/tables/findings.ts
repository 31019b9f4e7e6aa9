import type { Warning } from "@lowrank/core";
import type { DateOrder } from "../dataset.js";

/** What the steps of reading a table have to tell the user. */
export interface Findings {
  readonly notes: string[];
  readonly warnings: Warning[];
  /** The order in which dates were read, if they could have another. */
  dates?: DateOrder;
}

import type { Warning } from "@lowrank/core";
import type { DateOrder } from "../dataset.js";

/** What the steps of reading a table have to tell the user. */
export class Findings {
  readonly notes: string[] = [];
  readonly warnings: Warning[] = [];
  /** The order in which dates were read, if they could have another. */
  dates?: DateOrder;

  note(sentence: string): void {
    this.notes.push(sentence);
  }

  warn(code: string, message: string): void {
    this.warnings.push({ code, message });
  }

  add({ notes, warnings, dates }: Findings): void {
    this.notes.push(...notes);
    this.warnings.push(...warnings);
    this.dates ??= dates;
  }
}

import type { NdArray } from "@lowrank/core";
import type { CleanedFields, Dataset } from "@lowrank/io";
import type { Job } from "./job.js";
import type { Outcome } from "./outcome.js";
import type { PlannedFile } from "./outputs.js";

/** Each draw as `draws/N/cleaned.*`, in the input's own format. */
export function drawFiles({ field, copies = [] }: Job, dataset: Dataset, count = 0): PlannedFile[] {
  // What a format cannot hold is said once, of `cleaned` itself.
  const unsaid = (): void => {};
  return Array.from({ length: count }, (_, n): PlannedFile[] => {
    const drawOf = ({ result }: Outcome): NdArray => (result.draws as NdArray[])[n];
    const fieldsOf = (outcome: Outcome): CleanedFields => new Map([[field.name, drawOf(outcome)]]);
    const own = dataset
      .files("cleaned")
      .map(({ name, encode }): PlannedFile => ({ name, content: (outcome) => encode(drawOf(outcome)) }));
    const whole = copies.flatMap((copy): PlannedFile[] =>
      "encode" in copy ? [{ name: copy.name, content: (outcome) => copy.encode(fieldsOf(outcome), unsaid) }] : [],
    );
    return [...own, ...whole].map((file) => ({ ...file, name: `draws/${n + 1}/${file.name}` }));
  }).flat();
}

// Prints the matches of the scan, with their statistics, for each table that `fit.py` names on standard input.
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { scan } from "../../packages/core/dist/detect/series/scan.js";
import { schemaOf } from "../../packages/core/dist/index.js";

for await (const line of createInterface({ input: process.stdin })) {
  const { path, names, periods } = JSON.parse(line);
  const data = new Float64Array(new Uint8Array(readFileSync(path)).buffer);
  const steps = data.length / names.length;
  const axes = [{ kind: "variable", label: (index) => names[index] }, { kind: "time" }];
  const { fields } = schemaOf({ data, shape: [names.length, steps] }, { axes });
  const series = fields.map(({ missingValues = [] }, n) =>
    data
      .slice(n * steps, (n + 1) * steps)
      .map((value) => (missingValues.map(Number).includes(value) ? Number.NaN : value)),
  );
  const { matches } = scan(
    series,
    periods,
    fields.map(({ quantity }) => quantity === "amount"),
  );
  console.log(JSON.stringify(matches));
}

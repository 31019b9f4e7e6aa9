// Each example is made as a file, so that it takes the same path as the user's own.
import { jsBackend } from "@lowrank/backend-js";
import { damage, plantedTucker, type Tensor, toDense } from "@lowrank/core";
import { encodeNpz } from "@lowrank/io";
import type { Example } from "./messages.js";

function tabulate(rows: number, columns: number, at: (row: number, column: number) => number): Tensor {
  const data = new Float64Array(rows * columns).map((_, cell) => at(Math.floor(cell / columns), cell % columns));
  return { data, shape: [rows, columns] };
}

/** Two weeks of hourly counts. Each sensor has its own mix of rush hours and weekend outings. */
function traffic(hour: number, sensor: number): number {
  const peak = (at: number, width: number): number => Math.exp(-((((hour % 24) - at) / width) ** 2));
  const share = (salt: number): number => ((sensor + 1) * salt) % 1;
  const isWeekend = Math.floor(hour / 24) % 7 >= 5;
  const trips = isWeekend ? share(0.271) * peak(14, 4) : share(0.618) * peak(8, 1.6) + share(0.414) * peak(17, 2.2);
  return 40 + 120 * peak(13, 6) + 400 * trips;
}

function weave(row: number, column: number): number {
  const stripes = (at: number, period: number): number => (at % period < period / 3 ? 1 : 0);
  return 60 + 50 * (stripes(row, 30) + stripes(column, 36)) + 45 * (1 + Math.sin(row / 2.5) * Math.sin(column / 2.5));
}

const TRUTHS: Record<Example["name"], () => Tensor | Promise<Tensor>> = {
  "Sensor table": () => tabulate(336, 40, traffic),
  "Woven picture": () => tabulate(120, 160, weave),
  "Tensor of rank 4": () =>
    toDense(plantedTucker({ shape: [40, 40, 40], rank: 4, condition: 5 }), { backend: jsBackend() }),
};

function asCsv({ data, shape: [rows, columns] }: Tensor): string {
  const names = Array.from({ length: columns }, (_, sensor) => `sensor ${sensor + 1}`);
  const lines = Array.from({ length: rows }, (_, hour) => {
    const cells = [...data.subarray(hour * columns, (hour + 1) * columns)];
    const time = new Date(Date.UTC(2024, 0, 1, hour)).toISOString().slice(0, 16).replace("T", " ");
    return [time, ...cells.map((value) => (Number.isNaN(value) ? "" : value.toFixed(2)))];
  });
  return [["time", ...names], ...lines].map((line) => `${line.join()}\n`).join("");
}

export async function makeExample({ name, holes, outliers, noise }: Example): Promise<{ file: File; truth: Tensor }> {
  const truth = await TRUTHS[name]();
  const data = damage(truth.data, { observed: 1 - holes, corruption: outliers, outlierSize: 8, noise });
  const damaged = { data, shape: truth.shape };
  if (name === "Sensor table") return { file: new File([asCsv(damaged)], "sensors.csv"), truth };
  return { file: new File([...(await encodeNpz({ damaged }))] as BlobPart[], "example.npz"), truth };
}

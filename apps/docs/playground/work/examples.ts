// Each example is made as a file, so that it takes the same path as the user's own.
import { jsBackend } from "@lowrank/backend-js";
import { damage, plantedTucker, Random, type Tensor, toDense } from "@lowrank/core";
import { encodeNpz } from "@lowrank/io";
import type { Example } from "../messages.js";
import { asPng, pixelsOf } from "./pictures.js";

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

/** The fluorescence of 8 mixtures of three dyes, at 48 wavelengths of emission and 32 of excitation. */
function spectra(): Tensor {
  const band = (at: number, centre: number, width: number): number => Math.exp(-(((at - centre) / width) ** 2));
  const amount = (sample: number, dye: number): number => ((sample + 1) * [0.618, 0.414, 0.271][dye]) % 1;
  const { data } = tabulate(8 * 48, 32, (row, excitation) => {
    const glow = (dye: number): number => band(row % 48, 14 + 9 * dye, 6 + dye) * band(excitation, 9 + 6 * dye, 6);
    return [0, 1, 2].reduce((sum, dye) => sum + amount(Math.floor(row / 48), dye) * glow(dye), 0);
  });
  return { data, shape: [8, 48, 32] };
}

function asCsv({ data, shape: [rows, columns] }: Tensor): string {
  const names = Array.from({ length: columns }, (_, sensor) => `sensor ${sensor + 1}`);
  const lines = Array.from({ length: rows }, (_, hour) => {
    const cells = [...data.subarray(hour * columns, (hour + 1) * columns)];
    const time = new Date(Date.UTC(2024, 0, 1, hour)).toISOString().slice(0, 16).replace("T", " ");
    return [time, ...cells.map((value) => (Number.isNaN(value) ? "" : value.toFixed(2)))];
  });
  return [["time", ...names], ...lines].map((line) => `${line.join()}\n`).join("");
}

const damaged = ({ data, shape }: Tensor, { holes, outliers, noise }: Example): Tensor => ({
  data: damage(data, { observed: 1 - holes / 100, corruption: outliers / 100, outlierSize: 8, noise: noise / 100 }),
  shape,
});

/** Clear pixels and a scratch for holes, and pixels of any colour for outliers. */
async function photograph({ holes, outliers, noise }: Example): Promise<Made> {
  const image = await pixelsOf(await (await fetch(new URL("./astronaut.jpg", import.meta.url))).blob());
  const { data, width, height } = image;
  const truth = { data: Float64Array.from(data.filter((_, at) => at % 4 < 3)), shape: [height, width, 3] };
  const [noisy, random] = [damage(truth.data, { noise: noise / 100 }), new Random(1)];
  for (let pixel = 0; pixel < width * height; pixel++) {
    const isWrong = 100 * random.uniform() < outliers;
    const isScratch = holes > 0 && Math.abs(Math.floor(pixel / width) - 150 + 0.4 * (pixel % width)) < 2;
    data.set(
      noisy.subarray(3 * pixel, 3 * pixel + 3).map((value) => (isWrong ? 255 * random.uniform() : value)),
      4 * pixel,
    );
    if (100 * random.uniform() < holes || isScratch) data[4 * pixel + 3] = 0;
  }
  return { file: new File([await asPng(image)], "astronaut.png"), truth };
}

async function asNpz(name: string, truth: Tensor, example: Example): Promise<Made> {
  return { file: new File([...(await encodeNpz({ damaged: damaged(truth, example) }))] as BlobPart[], name), truth };
}

interface Made {
  readonly file: File;
  readonly truth: Tensor;
}

const MAKERS: Record<Example["name"], (example: Example) => Promise<Made>> = {
  async "Sensor table"(example) {
    const truth = tabulate(336, 40, traffic);
    return { file: new File([asCsv(damaged(truth, example))], "sensors.csv"), truth };
  },
  "Damaged photograph": photograph,
  async "Tensor of rank 4"(example) {
    const model = plantedTucker({ shape: [40, 40, 40], rank: 4, condition: 5 });
    return asNpz("tensor.npz", await toDense(model, { backend: jsBackend() }), example);
  },
  "Spectra to decompose": (example) => asNpz("spectra.npz", spectra(), example),
};

export const makeExample = (example: Example): Promise<Made> => MAKERS[example.name](example);

// Small inputs of the usual kinds, each with the words that clean it.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { jsBackend } from "@lowrank/backend-js";
import { damage, plantedTucker, Random, toDense } from "@lowrank/core";
import { encodeNpz } from "@lowrank/io";

const asNpz = async (data, shape) => Buffer.concat([...(await encodeNpz({ given: { data, shape } }))]);

async function exactArray(shape, how) {
  const { data } = await toDense(plantedTucker({ shape, rank: 3 }), { backend: jsBackend() });
  return asNpz(damage(data, how), shape);
}

/** Sensors that share a weather and a day, with scattered holes, outages, spikes and a shift. */
function readings(steps, sensors, period) {
  const random = new Random(1);
  let weather = 0;
  return Array.from({ length: steps }, (_, step) => {
    weather = 0.95 * weather + 0.3 * random.normal();
    return Array.from({ length: sensors }, (_, sensor) => {
      const level =
        (20 + 9 * sensor) * Math.exp(0.3 * weather + 0.5 * Math.sin((2 * Math.PI * step) / period + sensor / 9));
      const fault = (step + 31 * sensor) % 997 === 900 ? 5 : 1 + Number(sensor === 2 && Math.abs(step - 700) < 8);
      const isLost = random.uniform() < 0.1 || (step + 97 * sensor) % 500 < 15;
      return isLost ? Number.NaN : fault * level + 0.5 * Math.sqrt(level) * random.normal();
    });
  });
}

function sensorTable(hours) {
  const rows = readings(hours, 8, 24).map((row, hour) => [
    new Date(hour * 3_600_000).toISOString(),
    ...row.map((value) => (Number.isNaN(value) ? "" : value.toFixed(2))),
  ]);
  return ["time,a,b,c,d,e,f,g,h", ...rows].join("\n");
}

function counts([sensors, days, steps]) {
  const rows = readings(days * steps, sensors, steps);
  const data = Float64Array.from({ length: sensors * rows.length }, (_, n) =>
    Math.round(rows[n % rows.length][Math.floor(n / rows.length)]),
  );
  return asNpz(data, [sensors, days, steps]);
}

/** A square that crosses a scene. */
function clip(Type, [frames, height, width], observed = 1) {
  const random = new Random(2);
  const data = Type.from({ length: frames * height * width }, (_, n) => {
    const [frame, row, column] = [Math.floor(n / width / height), Math.floor(n / width) % height, n % width];
    const isSquare = Math.abs(row - height / 2) < 6 && Math.abs(column - 2 * frame) < 6;
    const value = Math.round((isSquare ? 230 : 100 + 60 * Math.sin(row / 7) * Math.cos(column / 9)) + random.normal());
    return random.uniform() < observed ? value : Number.NaN;
  });
  return asNpz(data, [frames, height, width]);
}

const SAMPLES = {
  "array.npz": () => [exactArray([30, 30, 30], { observed: 0.8, corruption: 0.05 }), "clean"],
  "matrix.npz": () => [exactArray([700, 700], { corruption: 0.1 }), "clean"],
  "named.npz": () => [exactArray([30, 30, 30], { corruption: 0.1 }), "clean", "--method", "scaled-gd", "--rank", "3"],
  "table.csv": () => [sensorTable(120), "clean"],
  "record.csv": () => [sensorTable(4000), "clean"],
  "counts.npz": () => [counts([24, 15, 72]), "clean"],
  "scene.npz": () => [clip(Uint8Array, [40, 64, 80]), "background"],
  "clip.npz": () => [clip(Float64Array, [16, 48, 64], 0.5), "clean"],
};

/** Saves a sample in a folder, and returns the command's arguments for it. */
export async function saveSample(folder, name) {
  const [[content, command, ...flags], input] = [SAMPLES[name](), join(folder, name)];
  writeFileSync(input, await content);
  return [command, input, ...flags, "--out", `${input}-out`, "--force", "--quiet"];
}

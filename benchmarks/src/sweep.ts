// One sweep over 256³ cells at rank 10: the fused kernel, as WebAssembly and as C, beside the reference backend.
import { jsBackend } from "@lowrank/backend-js";
import { nativeBackend } from "@lowrank/backend-native";
import { wasmBackend } from "@lowrank/backend-wasm";
import { type Backend, formula, Random, sweep } from "@lowrank/core";
import { medianMilliseconds } from "./timing.js";

const [rows, columns, rank] = [256, 256 * 256, 10];
const { input, parameter, max, min, multiply, negate, subtract } = formula;
const misfit = subtract(input(0), input(1));
const clipped = max(min(misfit, parameter(0)), negate(parameter(0)));
const huber = { value: multiply(clipped, subtract(misfit, multiply(0.5, clipped))), derivative: clipped };
const random = new Random(1);
const arrays = [rows * columns, rows * rank, rank * columns].map((length) => random.normalTensor([length]).data);

async function measure(backend: Backend, repeats: number): Promise<number> {
  const [observed, left, right] = arrays.map((values) => backend.upload(values));
  const milliseconds = await medianMilliseconds(() => {
    const result = sweep(backend, { observed, left, right, rows, columns, rank, formulas: huber, parameters: [1] });
    for (const buffer of [result.rowValues, result.leftGradient, result.rightGradient]) backend.free(buffer);
  }, repeats);
  await backend.dispose();
  return milliseconds;
}

const round = (value: number): number => Number(value.toPrecision(3));
const table = [];
for (const precision of [64, 32] as const) {
  const reference = await measure(jsBackend({ precision }), 3);
  for (const [backend, start] of Object.entries({ wasm: wasmBackend, native: nativeBackend }))
    for (const threads of [1, 2]) {
      const milliseconds = await measure(await start({ precision, threads }), 15);
      table.push({
        backend,
        precision,
        threads,
        ms: round(milliseconds),
        "times js": round(reference / milliseconds),
        "GFLOP/s": round((6 * rows * columns * rank) / milliseconds / 1e6),
        "GB/s": round((rows * columns * precision) / 8 / milliseconds / 1e6),
      });
    }
}
console.table(table);

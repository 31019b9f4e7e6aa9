import { type Check, check } from "./harness.js";

export const bufferChecks: readonly Check[] = [
  check("keeps NaN, infinities and integers", async (bench) => {
    const special = [0, -1.5, Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    await bench.expect("special values", bench.upload(special), special, 0);
    await bench.expect("bytes", bench.backend.upload(Uint8Array.of(0, 7, 255)), [0, 7, 255], 0);
  }),

  check("copies on upload and on download", async (bench) => {
    for (const values of [Float64Array.of(1, 2, 3), Float32Array.of(1, 2, 3)]) {
      const buffer = bench.keep(bench.backend.upload(values));
      values.fill(9);
      (await bench.backend.download(buffer)).fill(8);
      await bench.expect("after both copies changed", buffer, [1, 2, 3], 0);
    }
  }),

  check("downloads the same numbers when it is offered room", async (bench) => {
    const buffer = bench.upload([1, -2.5, 3]);
    for (const whole of [new Float64Array(5), new Float32Array(5)]) {
      const values = await bench.backend.download(buffer, whole.subarray(1, 4));
      if (values.join() !== "1,-2.5,3") throw new Error(`1,-2.5,3 came back as ${values.join()}`);
      if (whole[0] !== 0 || whole[4] !== 0) throw new Error("it wrote outside the room");
    }
  }),

  check("counts live buffers", async ({ backend }) => {
    const before = backend.liveBuffers;
    const made = [backend.upload(Float64Array.of(1)), backend.uploadIndices(Int32Array.of(0))];
    const counted = backend.liveBuffers - before;
    for (const buffer of made) backend.free(buffer);
    if (counted !== 2) throw new Error(`two new buffers were counted as ${counted}`);
  }),

  check("keeps a result whose input is freed", async (bench) => {
    const { backend } = bench;
    const input = backend.upload(Float64Array.of(1, 2, 3));
    const result = backend.permute(input, [1, 3], [1, 0]);
    backend.free(input);
    bench.upload([7, 7, 7]);
    await bench.expect("permutation that moves nothing", result, [1, 2, 3], 0);
  }),
];

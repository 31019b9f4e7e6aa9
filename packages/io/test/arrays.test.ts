import { gunzipSync, gzipSync } from "node:zlib";
import { decodeNpz, encodeAnomalies, encodeNpz } from "@lowrank/io";
import fc from "fast-check";
import { encode as encodePng } from "fast-png";
import { describe, expect, test } from "vitest";
import { writeV5 } from "../src/arrays/matlab/write-v5.js";
import { writeNpy } from "../src/arrays/npy.js";
import { allocate, type ElementType } from "../src/arrays/stored.js";
import { fill, fixture, lines, read, readFixture, refusal, values, write } from "./support.js";

const CUBE = Array.from({ length: 24 }, (_, at) => 3 * at + 1);
const npy = (type: ElementType, shape: number[], data = allocate(type, 0)) =>
  Buffer.concat(writeNpy({ type, shape, data }));

describe("files written by other libraries", () => {
  const names =
    "float16.npy int64.npy big-endian.npy v5.mat v7.mat v73.mat big-endian.h5 scaled.nii nifti2.nii.gz lzw.tif float.tif tiled.tif planar.tif";
  test.each(names.split(" "))("%s gives its values, and takes a change back", async (name) => {
    const dataset = await readFixture(name);
    expect([dataset.shape, values(dataset)]).toEqual([[2, 3, 4], CUBE]);
    for (const [output, changed] of [
      ["cleaned", 99],
      ["lowrank", -0.3],
    ] as const) {
      const bytes = await write(dataset, (value, at) => (at === 5 ? changed : value), output);
      const again = await read(bytes, {}, dataset.files(output)[0].name);
      expect([again.shape, values(again)]).toEqual([[2, 3, 4], CUBE.with(5, changed)]);
      expect(again.type).toBe(output === "cleaned" ? dataset.type : "float64");
    }
  });

  test.each(["classic", "cdf5", "netcdf4"])("NetCDF (%s) is unpacked and labelled", async (kind) => {
    const dataset = await readFixture(`${kind}-first-is-hole.nc`);
    expect(values(dataset)).toEqual(CUBE.with(0, Number.NaN));
    expect(dataset.axes.map(({ name, kind }) => [name, kind])).toEqual([
      ["time", "time"],
      ["lat", undefined],
      ["lon", undefined],
    ]);
    expect(dataset.axes[1].label?.(1)).toBe("50.2");
  });

  test("MATLAB 4 and sparse matrices", async () => {
    expect(values(await readFixture("v4-6x4.mat"))).toEqual(CUBE);
    expect(values(await readFixture("sparse-2x3.mat"))).toEqual([0, 5, 0, 7, 0, 9]);
    expect(values(await readFixture("sparse-2x3.mat", { absent: "hole" }))).toEqual([NaN, 5, NaN, 7, NaN, 9]);
  });

  test("complex numbers gain an axis and return as complex", async () => {
    const dataset = await readFixture("complex.npy");
    expect([dataset.shape, dataset.array.shape]).toEqual([
      [2, 3, 4],
      [2, 3, 4, 2],
    ]);
    expect(values(dataset)).toEqual(CUBE.flatMap((value) => [value, -value]));
    expect((await write(dataset)).toString("latin1")).toContain("'<c8', 'fortran_order': False, 'shape': (2, 3, 4)");
  });

  test("NIfTI keeps its header", async () => {
    expect(await write(await readFixture("scaled.nii"))).toEqual(fixture("scaled.nii"));
    expect(gunzipSync(await write(await readFixture("nifti2.nii.gz")))).toEqual(gunzipSync(fixture("nifti2.nii.gz")));
  });

  test("LZW whose table fills up", async () => {
    const expected = Array.from({ length: 10_000 }, (_, at) => ((at * at) % 251) ^ Math.floor(at / 100));
    expect(values(await readFixture("lzw-noise-100x100.tif"))).toEqual(expected);
  });

  test("several arrays need --variable", async () => {
    expect(await refusal(readFixture("two.npz"))).toMatch(/--variable: "cube" \(2 x 3 x 4\), "other"/);
    expect(await refusal(readFixture("two.npz", { variable: "name" }))).toMatch(/not a numeric array/);
    expect(await refusal(readFixture("two.npz", { variable: "cub" }))).toMatch(/no variable "cub"/);
    expect(values(await readFixture("two.npz", { variable: "cube" }))).toEqual(CUBE);
  });
});

describe("round trips", () => {
  const types = fc.constantFrom<ElementType>("int8", "uint16", "int32", "uint32", "float32", "float64");
  const shapes = fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 2, maxLength: 4 });
  test("npy and MAT keep any shape and type", async () => {
    const property = fc.asyncProperty(types, shapes, async (type, shape) => {
      const data = allocate(
        type,
        shape.reduce((a, b) => a * b),
      ) as Float64Array;
      data.set(Array.from(data, (_, at) => 7.3 * at - 40));
      const files = {
        "a.npy": npy(type, shape, data),
        "a.mat": Buffer.concat(writeV5([["a", { type, shape, data }]])),
      };
      for (const [name, bytes] of Object.entries(files)) {
        expect((await read(bytes, {}, name)).array).toEqual({ data, shape });
        expect((await read(gzipSync(bytes), {}, `${name}.gz`)).array).toEqual({ data, shape });
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test("npz keeps scalars and empty arrays", async () => {
    const arrays = {
      version: { data: Int32Array.of(1), shape: [] },
      none: { data: new Float64Array(), shape: [0, 3] },
    };
    expect(await decodeNpz(Buffer.concat([...encodeNpz(arrays)]))).toEqual(arrays);
  });

  test("an aligned npy file is not copied", async () => {
    const bytes = new Uint8Array(npy("float64", [2, 2], Float64Array.of(1, 2, 3, 4)));
    expect((await read(bytes, {}, "a.npy")).array.data.buffer).toBe(bytes.buffer);
  });

  test("integers keep their type, their exact bits and the holes that remain", async () => {
    const huge = 2n ** 62n + 1n;
    const dataset = await read(
      npy("int64", [2, 2], BigInt64Array.of(huge, -9999n, -9999n, 4n)),
      { missing: ["-9999"] },
      "a.npy",
    );
    const bytes = await write(dataset, (value, at) => (at === 1 ? 2.6 : value));
    expect(bytes).toEqual(npy("int64", [2, 2], BigInt64Array.of(huge, 3n, -9999n, 4n)));
    const small = await read(npy("uint8", [1, 2], Uint8Array.of(0, 9)), { missing: [0] }, "a.npy");
    expect(await write(small, fill(300))).toEqual(npy("uint8", [1, 2], Uint8Array.of(255, 9)));
  });

  test("a marker is matched at the precision of the array", async () => {
    const dataset = await read(npy("float32", [1, 2], Float32Array.of(-99.9, 1)), { missing: [-99.9] }, "a.npy");
    expect(values(dataset)).toEqual([NaN, 1]);
  });
});

describe("pictures", () => {
  test("transparency marks holes, which return opaque", async () => {
    const dataset = await readFixture("palette-blue-is-clear.png");
    const [red, green, clear] = [
      [255, 0, 0],
      [0, 255, 0],
      [NaN, NaN, NaN],
    ];
    expect(values(dataset)).toEqual([red, green, clear, clear, green, red].flat());
    expect(values(await read(await write(dataset, fill(7))))).toEqual(values(dataset).map(fill(7)));
    expect(dataset.files("lowrank").map(({ name }) => name)).toEqual(["lowrank.png", "lowrank.npy"]);
  });

  test("a mask covers every colour, and 16 bits stay 16", async () => {
    const png = encodePng({
      width: 2,
      height: 1,
      channels: 3,
      depth: 16,
      data: Uint16Array.of(1, 2, 3, 400, 500, 60_000),
    });
    const dataset = await read(png, { mask: { data: Uint8Array.of(1, 0), shape: [1, 2] } });
    expect(values(await read(await write(dataset, fill(999))))).toEqual([999, 999, 999, 400, 500, 60_000]);
    expect(await refusal(read(png, { mask: { data: Uint8Array.of(1, 0), shape: [2, 1] } }))).toMatch(/mask is 2 x 1/);
  });

  test("a JPEG is turned upright", async () => {
    const { shape, array } = await readFixture("dark-above-light.jpg");
    expect([shape, array.data[0], array.data[127]]).toEqual([[16, 8], 0, 200]);
  });
});

describe("bad input", () => {
  test("sizes beyond the limits are refused from the header", async () => {
    expect(await refusal(read(npy("float64", [1e6, 1e6]), {}, "a.npy"))).toMatch(
      /^a\.npy: .*limit of 1,073,741,824 cells/,
    );
    expect(await refusal(read(npy("float64", Array(17).fill(1)), {}, "a.npy"))).toMatch(/17 axes/);
  });

  test("a gzip bomb is refused from its start", async () => {
    const bomb = Buffer.concat(Array(600).fill(gzipSync(Buffer.alloc(1e7))));
    expect(await refusal(read(bomb, {}, "a.csv.gz"))).toMatch(/limit/);
  });

  test.each(["two.npz", "v7.mat", "nifti2.nii.gz"])("a changed byte in %s fails a checksum", async (name) => {
    const bytes = fixture(name);
    bytes[name === "two.npz" ? bytes.indexOf("PK\x01\x02") + 16 : bytes.length - (name === "v7.mat" ? 1 : 6)] ^= 1;
    expect(await refusal(read(bytes, { variable: name === "two.npz" ? "cube" : undefined }, name))).toMatch(/checksum/);
  });

  test("an option for another kind of input is not ignored", async () => {
    expect(await refusal(readFixture("int64.npy", { index: ["a"] }))).toMatch(/--index does not apply/);
    expect(await refusal(readFixture("int64.npy", { missing: ["x"] }))).toMatch(/needs a number/);
  });
});

describe("anomalies.csv", () => {
  const anomalies = {
    cell: Float64Array.of(5, 0),
    observed: Float64Array.of(0.1 + 0.2, -Infinity),
    expected: Float64Array.of(1234.56789, -0.000012345678),
    score: Float64Array.of(12.345, 12345.6),
  };
  const csv = (dataset: Parameters<typeof encodeAnomalies>[0]) =>
    Buffer.concat([...encodeAnomalies(dataset, anomalies)]).toString();

  test("an array's cells are named by indices from 0", async () => {
    expect(csv(await readFixture("int64.npy"))).toBe(
      lines(
        "axis0,axis1,axis2,observed,expected,score",
        "0,1,1,0.30000000000000004,1234.568,12.3",
        "0,0,0,-Infinity,-0.00001234568,12346",
      ),
    );
  });

  test("labels never become formulas", async () => {
    const dataset = await read(lines("@site,-x,b", "=1+1,1,2", "b,4,3", '"a;=2 ""q""",5,9'));
    expect(
      csv(dataset)
        .split("\n")
        .map((line) => line.replace(/(,[^,]*){3}$/, "")),
    ).toEqual(["'@site,column", '"a;=2 ""q""",b', "'=1+1,'-x", ""]);
  });
});

test("an array that is written in pieces keeps its header, its holes' marker and its 64-bit integers", async () => {
  const stored = (filled: bigint) => npy("int64", [2, 3], BigInt64Array.of(1n, -9n, 3n, filled, 2n ** 60n + 1n, -9n));
  const dataset = await read(stored(-9n), { missing: [-9] }, "a.npy");
  const cleaned = dataset.array.data.with(3, 4);
  const pieces = [cleaned.subarray(0, 2), cleaned.subarray(2, 3), cleaned.subarray(3)];
  expect(Buffer.concat([...dataset.files("cleaned")[0].encodePieces(pieces)])).toEqual(stored(4n));
});

// Files that the formats' usual libraries wrote are read, given back with other values, and read again.
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";
import { type Contents, decodeNpz, encodeAnomalies, readContents } from "@lowrank/io";
import { openContents, openDataset } from "@lowrank/io/node";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/scratch.js";
import { readDates } from "../src/arrays/conventions/calendar.js";
import { withH5 } from "../src/arrays/h5-file.js";
import { openV5 } from "../src/arrays/matlab/v5.js";
import { compress, decompress } from "../src/pictures/tiff/codecs.js";
import { listPages } from "../src/pictures/tiff/directory.js";
import { Raster } from "../src/pictures/tiff/raster.js";
import { copyOf, editFields, fill, fixture, read, readFixture, refusal, values } from "./support.js";

const CUBE = Array.from({ length: 24 }, (_, at) => 3 * at + 1);
const scratch = scratchFolder();
const pathOf = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
const contentsOf = (name, options = {}) => readContents(name, fixture(name), options);
const namesOf = ({ fields }: Contents) => fields.map(({ name }) => name);
const set = (cell, changed) => (value, at) => (at === cell ? changed : value);

async function saved(contents: Contents, edit) {
  const [copy] = contents.copies;
  const path = join(mkdtempSync(join(scratch, "copy-")), copy.name);
  await copy.save(await editFields(contents, edit), path);
  return path;
}

test.each([
  ...["classic-first-is-hole.nc", "cdf5-first-is-hole.nc", "netcdf4-first-is-hole.nc", "big-endian.h5", "whole/lzf.h5"],
  ...["lzw.tif", "float.tif", "tiled.tif", "planar.tif", "whole/one-directory.tif", "whole/four-bands.tif"],
  ...["whole/stack.ome.tif", "v4-6x4.mat", "whole/nested.mat", "whole/nested-v73.mat"],
])("%s comes back in its own format", async (name) => {
  const [contents, given] = [await contentsOf(name), await readFixture(name)];
  expect(values(given).slice(1)).toEqual(CUBE.slice(1));
  expect(contents.copies[0].name).toBe(name.replace(/^[^.]+/, "cleaned"));
  const again = await read(await copyOf(contents, set(5, 99)), {}, name);
  expect(values(again)).toEqual(values(given).with(5, 99));
  expect([again.shape, again.type]).toEqual([given.shape, given.type]);
});

describe("NetCDF and HDF5", () => {
  const NAME = "whole/conventions.nc";

  test("flags, bounds, errors and maps are no fields", async () => {
    expect(namesOf(await contentsOf(NAME))).toEqual(["ranged", "wide", "unpacked_range"]);
    expect(namesOf(await contentsOf("whole/lzf.h5"))).toEqual(["scan/cube"]);
    expect(await refusal(readFixture(NAME))).toMatch(/choose with --variable: "ranged"/);
  });

  test.each(["ranged", "wide", "unpacked_range"])("%s is unpacked and packed again", async (variable) => {
    expect(values(await readFixture(NAME, { variable }))).toEqual(CUBE.with(0, Number.NaN));
    const copy = await copyOf(await contentsOf(NAME), fill(1));
    expect(values(await read(copy, { variable }, NAME))).toEqual(CUBE);
  });

  test("nothing else changes, and no fill can be taken for a hole", async () => {
    const copy = await copyOf(await contentsOf(NAME, { variable: "ranged" }), fill(123));
    expect(copy.filter((byte, at) => byte !== fixture(NAME)[at]).length).toBe(1);
    expect(values(await read(copy, { variable: "ranged" }, NAME))[0]).toBe(120);
    const packed = "classic-first-is-hole.nc";
    const nearFill = await copyOf(await contentsOf(packed), fill(10 + 0.5 * -998.9));
    expect(values(await read(nearFill, {}, packed))[0]).toBe(10 + 0.5 * -998);
  });

  test("a cell that is left empty gets the file's own marker", async () => {
    const name = "netcdf4-first-is-hole.nc";
    const copy = await copyOf(await contentsOf(name), set(3, Number.NaN));
    const stored = await withH5(new Uint8Array(copy), (file) => [...file.get("cube").value]);
    expect(stored.slice(0, 4)).toEqual([-999, -12, -6, -999]);
  });

  test("a copy on the disk keeps its filters, attributes and other datasets", async () => {
    const path = await saved(await openContents(pathOf("whole/lzf.h5")), set(5, 99));
    expect(values(await openDataset(path))).toEqual(CUBE.with(5, 99));
    const kept = await withH5(new Uint8Array(readFileSync(path)), (file) => {
      const { filters, attrs } = file.get("scan/cube");
      return [filters.at(-1).name, attrs.units.value, file.get("note").value];
    });
    expect(kept).toEqual(["lzf", "K", "second try"]);
  });

  test("anomalies keep their coordinates, and gain dates and names", async () => {
    const dataset = await readFixture(NAME, { variable: "wide" });
    const [cell, one] = [Float64Array.of(9), Float64Array.of(1)];
    const text = Buffer.concat([...encodeAnomalies(dataset, { cell, observed: one, expected: one, score: one })]);
    expect(String(text)).toBe(
      "t,station,z,observed,expected,score,t_label,station_label\n59,2,1,1,1,1,2001-02-30,Cowes\n",
    );
    expect(dataset.axes.map(({ kind }) => kind)).toEqual(["time", undefined, undefined]);
  });

  // The dates are those of Unidata's cftime.
  test.each([
    ["hours since 1-1-1 00:00:0.0", "standard", 17_067_426, "1948-01-15 18:00:00"],
    ["days since 1582-10-04", "", 1, "1582-10-15"],
    ["days since 1850-1-1", "noleap", 1808, "1854-12-15"],
    ["seconds since 1900-02-27 00:00:00 -06:00", "julian", 424_800, "1900-03-03 04:00:00"],
    ["milliseconds since 2001-02-28T23:59:59", "all_leap", 5900, "2001-02-29 00:00:04.900"],
    ["days since 2000-01-01", "gregorian", -0.0416667, "1999-12-31 23:00:00"],
  ])("%s, in the calendar %s", (units, calendar, value, date) => {
    expect(readDates([value], units, calendar)?.label(0)).toBe(date);
  });

  test("even times give their cycles", () => {
    const periods = (length, at, unit) =>
      readDates(
        Array.from({ length }, (_, n) => at(n)),
        `${unit} since 2000-01-01`,
        "",
      )?.periods;
    expect(periods(400, (n) => n, "hours")).toEqual([24, 168]);
    expect(periods(36, (n) => Date.UTC(2000, n, 15) / 1000 - 946_684_800, "seconds")).toEqual([12]);
    expect(periods(400, (n) => n + (n > 99 ? 5 : 0), "hours")).toEqual([]);
  });
});

describe("Zarr", () => {
  test.each(["blosc-v2.zarr", "sharded-v3.zarr", "whole/labelled.zarr"])("%s comes back", async (name) => {
    const path = await saved(await openContents(pathOf(name)), set(5, 99));
    expect(values(await openDataset(path))).toEqual(values(await openDataset(pathOf(name))).with(5, 99));
  });

  test("strings and dates are labels", async () => {
    const { axes } = await openDataset(pathOf("whole/labelled.zarr"));
    expect(axes.map(({ label }) => label?.(3))).toEqual(["2024-02-01 01:00:00", "D"]);
    const [when] = (await openDataset(pathOf("whole/fills.zarr"), { variable: "zero" })).axes;
    expect([when.kind, when.label?.(1)]).toEqual(["time", "2024-02-29"]);
  });

  test("a chunk that was never written is a hole, and so is a fill of 0 where xarray takes it for one", async () => {
    const path = await saved(await openContents(pathOf("whole/fills.zarr")), fill(7));
    const first = async (store, variable) => values(await openDataset(store, { variable }))[0];
    expect([await first(pathOf("whole/fills.zarr"), "marker"), await first(path, "marker")]).toEqual([Number.NaN, 7]);
    expect(await first(path, "zero")).toBe(7);
  });
});

describe("TIFF", () => {
  const isGap = (at) => at < 512 && at % 32 < 16;
  const RAMP = Array.from({ length: 1024 }, (_, at) => at);

  test.each(["sparse", "masked"])("the holes of a %s GeoTIFF are filled, and its tags stay", async (kind) => {
    const name = `whole/${kind}.tif`;
    expect(values(await readFixture(name))).toEqual(RAMP.map((at) => (isGap(at) ? Number.NaN : at)));
    const copy = await copyOf(await contentsOf(name), (value, at) => (at === 0 ? value : at));
    expect(values(await read(copy, {}, name))).toEqual(RAMP.with(0, Number.NaN));
    const tagsOf = (bytes) =>
      listPages(new Uint8Array(bytes)).map(({ fields }) =>
        [...fields].filter(([tag]) => tag !== 324 && tag !== 325).map(([tag, { value }]) => [tag, ...value()]),
      );
    expect(tagsOf(copy)).toEqual(tagsOf(fixture(name)));
  });

  test("a mask beside the file marks holes, and comes back with those that are left", async () => {
    const path = join(scratch, "beside.tif");
    const mask = await copyOf(await contentsOf("whole/sparse.tif"), (_, at) => (at < 40 ? 0 : 255));
    writeFileSync(path, await copyOf(await contentsOf("whole/sparse.tif"), (_, at) => at));
    writeFileSync(`${path}.msk`, mask);
    expect(values(await openDataset(path))).toEqual(RAMP.map((at) => (at < 40 ? Number.NaN : at)));
    const contents = await openContents(path);
    const cleaned = await editFields(contents, (value, at) => (at === 0 ? value : at));
    for (const { name, encode } of contents.copies)
      writeFileSync(join(scratch, name), Buffer.concat([...(await encode(cleaned))]));
    expect(values(await openDataset(join(scratch, "cleaned.tif")))).toEqual(RAMP.with(0, Number.NaN));
  });

  test("an overview shows the filled cells", async () => {
    const [, overview] = listPages(new Uint8Array(await copyOf(await contentsOf("whole/sparse.tif"), (_, at) => at)));
    expect([...(await new Raster(overview).read()).data.subarray(0, 2)]).toEqual([33, 35]);
  });

  test("a true alpha marks holes, which return opaque", async () => {
    const colours = CUBE.filter((_, at) => at % 4 < 3);
    expect(values(await readFixture("whole/alpha.tif"))).toEqual(
      colours.map((value, at) => (at < 3 ? Number.NaN : value)),
    );
    const copy = await copyOf(await contentsOf("whole/alpha.tif"), fill(9));
    expect(values(await read(copy, {}, "a.tif"))).toEqual(colours.fill(9, 0, 3));
  });

  test("stacks keep their axes", async () => {
    expect((await readFixture("whole/stack.ome.tif")).shape).toEqual([2, 3, 2, 2]);
    expect((await readFixture("whole/one-directory.tif")).shape).toEqual([2, 3, 4]);
  });

  test.each([5, 32773])("compression %i is undone by the decoder that reads libtiff's", async (compression) => {
    const bytes = Uint8Array.from({ length: 30_000 }, (_, at) => (at % 900 < 300 ? 7 : ((at * at) % 251) ^ (at >> 7)));
    expect(await decompress(await compress(bytes, compression, 1000), compression, bytes.length)).toEqual(bytes);
  });
});

describe("archives", () => {
  test.each(["nested", "nested-v73"])("%s.mat keeps its variables, and gains the flat name", async (name) => {
    const { variables } = await openV5(new Uint8Array(await copyOf(await contentsOf(`whole/${name}.mat`), set(5, 99))));
    const byName = Object.fromEntries(variables.map((variable) => [variable.name, variable]));
    expect(Object.keys(byName).sort()).toEqual([
      "list",
      "list{1}",
      "list{2}",
      "run",
      "run.cube",
      "run.name",
      "run_cube",
    ]);
    expect([...(await byName.run_cube.read()).data]).toEqual(CUBE.with(5, 99));
    expect([[...(await byName["list{1}"].read()).data], byName["run.name"].shape]).toEqual([
      [0, 1, 2],
      [1, 5],
    ]);
  });

  test("npz keeps the arrays that were not cleaned", async () => {
    expect(namesOf(await contentsOf("two.npz"))).toEqual(["cube", "other"]);
    const copy = await copyOf(await contentsOf("two.npz", { variable: "cube" }), set(5, 99));
    const variable = async (name) => values(await read(copy, { variable: name }, "a.npz"));
    expect([await variable("cube"), await variable("other")]).toEqual([
      CUBE.with(5, 99),
      CUBE.map((value) => 2 * value),
    ]);
    await expect(decodeNpz(copy)).rejects.toThrow(/holds text/);
  });

  test("what came gzipped returns so too", async () => {
    const dataset = await read(gzipSync("a,b\n1,2\n3,4\n"), {}, "t.csv.gz");
    const [plain, packed] = dataset.files("cleaned");
    expect([plain.name, packed.name]).toEqual(["cleaned.csv", "cleaned.csv.gz"]);
    expect(String(gunzipSync(Buffer.concat([...(await packed.encode(dataset.array))])))).toBe("a,b\n1,2\n3,4\n");
  });
});

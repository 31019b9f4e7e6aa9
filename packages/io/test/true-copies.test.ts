// A copy tells its readers what the input told them, but for the cleaned cells. Else it warns, or is refused before the fit.
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { inflateSync } from "node:zlib";
import { openContents, openDataset } from "@lowrank/io/node";
import { decode, encode } from "fast-png";
import { parquetMetadata } from "hyparquet";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/scratch.js";
import { hdf5OnDisk } from "../src/blocks/hdf5.js";
import { readLevels } from "../src/tables/parquet/categories.js";
import { openParquet } from "../src/tables/parquet/file.js";
import { readPhysical } from "../src/tables/parquet/physical.js";
import { zarrStore } from "../src/zarr/store.js";
import { editFields, fill, read, refusal, values, write } from "./support.js";

const scratch = scratchFolder();
const pathOf = (name: string) => fileURLToPath(new URL(`fixtures/true/${name}`, import.meta.url));

/** Saves all copies of a fixture. Returns the path of the first, and the codes of the warnings. */
async function copied(name: string, edit: (value: number) => number, options = {}) {
  const contents = await openContents(pathOf(name), options);
  const [folder, cleaned, codes] = [mkdtempSync(join(scratch, "copy-")), await editFields(contents, edit), []];
  const warn = ({ code }) => void codes.push(code);
  for (const copy of contents.copies) {
    if ("save" in copy) await copy.save(cleaned, join(folder, copy.name), warn);
    else writeFileSync(join(folder, copy.name), Buffer.concat([...(await copy.encode(cleaned, warn))]));
  }
  return { path: join(folder, contents.copies[0].name), codes };
}

describe("NetCDF and Zarr", () => {
  test.each(["classic.nc", "netcdf4.nc", "range.zarr"])(
    "%s warns of a fill that its packing cuts off",
    async (name) => {
      expect([(await copied(name, fill(6))).codes, (await copied(name, fill(20))).codes]).toEqual([[], ["clipped"]]);
    },
  );

  test("get the actual_range of their cleaned values", async () => {
    const edit = (value: number) => (value > 11.5 || Number.isNaN(value) ? 0.5 : value);
    const [classic, netcdf4, zarr] = await Promise.all(
      ["classic.nc", "netcdf4.nc", "range.zarr"].map(async (name) => (await copied(name, edit)).path),
    );
    const bytes = readFileSync(classic);
    const start = bytes.indexOf("actual_range") + 20;
    expect([
      [bytes.readDoubleBE(start), bytes.readDoubleBE(start + 8)],
      (await hdf5OnDisk(netcdf4)).variables[0].attributes.actual_range,
      (await zarrStore(zarr)).variables[0].attributes.actual_range,
      JSON.parse(readFileSync(join(zarr, ".zmetadata"), "utf8")).metadata["sst/.zattrs"].actual_range,
    ]).toEqual(new Array(4).fill([0.5, 11]));
  });

  test("clean an ancillary variable that is a reading", async () => {
    expect((await openContents(pathOf("glider.nc"))).fields.map(({ name }) => name).sort()).toEqual([
      "salinity",
      "temperature",
    ]);
  });

  test("write through a filter that rounds, and refuse one that narrows", async () => {
    const { path } = await copied("rounded.zarr", (value) => value || 6.5);
    expect(values(await openDataset(path)).slice(4, 7)).toEqual([5, 6.5, 7]);
    expect(await refusal(openDataset(pathOf("narrowed.zarr")))).toMatch(/delta as <i2/);
  });
});

describe("Parquet", () => {
  test("keeps the order of categories, and pandas' whole numbers beside a new row", async () => {
    const file = await openParquet(readFileSync((await copied("pandas.parquet", fill(3), { carry: ["serial"] })).path));
    expect([...readLevels(file, "level").keys()]).toEqual(["low", "mid", "high", "extreme"]);
    expect((await readPhysical(file)).slice(5, 8).map((row) => row.slice(1, 3))).toEqual([
      [2n ** 60n + 25n, "low"],
      [null, null],
      [2n ** 60n + 36n, "high"],
    ]);
    const schema = atob(file.metadata.key_value_metadata.find(({ key }) => key === "ARROW:schema").value);
    expect([file.pandas.columns[1].numpy_type, schema]).toEqual(["Int64", expect.stringContaining('"Int64"')]);
  });

  test("keeps Spark's timestamps, however far", async () => {
    const bytes = readFileSync((await copied("spark.parquet", fill(3))).path);
    expect(parquetMetadata(new Uint8Array(bytes).buffer).schema.map(({ type }) => type)).toEqual([
      undefined,
      "INT96",
      "DOUBLE",
      "INT96",
    ]);
    const nanoseconds = (date: string) => BigInt(Date.parse(date)) * 1_000_000n;
    expect((await readPhysical(await openParquet(bytes)))[6]).toEqual([
      nanoseconds("2024-01-01T06:00Z"),
      3,
      nanoseconds("9999-12-31"),
    ]);
  });
});

test("a workbook warns that its formulas' results are old, if a cell changed", async () => {
  expect([(await copied("sums.xlsx", fill(3))).codes, (await copied("sums.xlsx", (value) => value)).codes]).toEqual([
    ["stale-formulas"],
    [],
  ]);
});

describe("a picture", () => {
  test("takes GDAL's no-data value from beside it, and loses only its statistics", async () => {
    expect(values(await openDataset(pathOf("gdal.tif")))[5]).toBe(Number.NaN);
    const { path } = await copied("gdal.tif", fill(99));
    const text = readFileSync(path, "latin1") + readFileSync(`${path}.aux.xml`, "latin1");
    expect([/STATISTICS/.test(text), /UNIT.*NoDataValue/s.test(text), values(await openDataset(path))[5]]).toEqual([
      false,
      true,
      99,
    ]);
  });

  test("of classes is refused, unlike a tinted scale", async () => {
    expect(await refusal(openDataset(pathOf("classes.tif")))).toMatch(/classes in a palette/);
    expect(values(await openDataset(pathOf("tinted.tif")))[11]).toBe(12);
  });

  test.each([
    ["turned.png", 4, 6],
    ["turned.jpg", 3, 1],
  ])("%s keeps its profile, and is shown upright", async (name, width, orientation) => {
    const png = await write(await openDataset(pathOf(name)));
    const profile = inflateSync(png.subarray(png.indexOf("\0\0", png.indexOf("iCCP")) + 2));
    const tag = png.readUInt16BE(png.indexOf(Buffer.of(1, 0x12, 0, 3)) + 8);
    expect([decode(png, { checkCrc: true }).width, tag, String(profile)]).toEqual([
      width,
      orientation,
      "a colour profile",
    ]);
  });

  const SIDE = 40;
  const radius = (pixel: number) => Math.hypot((pixel % SIDE) - 20, Math.floor(pixel / SIDE) - 20);
  const isPinhole = (pixel: number) => pixel % 97 === 0 && radius(pixel) < 12;
  test.each<[string, (pixel: number) => number, boolean]>([
    ["a soft edge", (pixel) => Math.max(0, Math.min(255, 100 * (17 - radius(pixel)))), true],
    ["a hard edge", (pixel) => (radius(pixel) < 16 ? 255 : 0), true],
    ["a scratch from edge to edge", (pixel) => (pixel % SIDE < 24 && pixel % SIDE > 16 ? 0 : 255), false],
    ["most pixels lost", (pixel) => (Math.abs(Math.sin(pixel * pixel)) < 0.95 ? 0 : 255), false],
  ])("with %s is a cut-out or not", async (_, alphaAt, isCutOut) => {
    const given = Uint8Array.from({ length: SIDE * SIDE }, (_, pixel) => (isPinhole(pixel) ? 0 : alphaAt(pixel)));
    const png = encode({
      width: SIDE,
      height: SIDE,
      channels: 2,
      data: Uint8Array.from([...given].flatMap((alpha) => [90, alpha])),
    });
    const dataset = await read(png, {}, "a.png");
    const surround = [...given].map((alpha, pixel) => isCutOut && alpha === 0 && !isPinhole(pixel));
    expect(surround.map((_, pixel) => dataset.leaveEmpty?.[pixel] === 1)).toEqual(surround);
    const after = await read(await write(dataset, fill(90)), {}, "a.png");
    expect(values(after).map(Number.isNaN)).toEqual(surround);
  });
});

describe("FITS", () => {
  const block = (bytes: Buffer, filler: number) =>
    Buffer.concat([bytes, Buffer.alloc(2879 - ((bytes.length + 2879) % 2880), filler)]);
  const header = (cards: object) =>
    block(
      Buffer.from(
        [...Object.entries(cards).map(([key, value]) => `${key.padEnd(8)}= ${value}`), "END"]
          .map((card) => card.padEnd(80))
          .join(""),
      ),
      32,
    );
  const image = (name: string, elements: number[], more = {}) => [
    header({
      XTENSION: "'IMAGE   '",
      BITPIX: 16,
      NAXIS: 2,
      NAXIS1: 3,
      NAXIS2: 2,
      EXTNAME: `'${name}' / a name`,
      BZERO: 32768,
      BLANK: -1,
      ...more,
    }),
    block(Buffer.from(Int16Array.from(elements).buffer).swap16(), 0),
  ];
  const file = (elements: number[], more = {}) =>
    Buffer.concat([
      header({ SIMPLE: "T", BITPIX: 8, NAXIS: 0 }),
      ...image("SCI", elements, more),
      ...image("ERR", [1, 1, -1, 1, 1, 1]),
    ]);

  test("has its image cleaned in place, without the checksum that no longer holds", async () => {
    const dataset = await read(file([0, 1, -1, 3, 4, -32768], { DATASUM: "'7'" }), {}, "a.fits");
    expect([dataset.shape, values(dataset)]).toEqual([
      [2, 3],
      [32768, 32769, Number.NaN, 32771, 32772, 0],
    ]);
    const copy = await write(dataset, fill(32770), "cleaned", -1);
    expect(copy.toString("latin1").replace(/(BLANK.{75})( {80})(END {77})/, "$1$3$2")).toBe(
      file([0, 1, 2, 3, 4, -32768]).toString("latin1"),
    );
  });

  test("is refused if it is cut", async () => {
    expect(await refusal(read(file([0, 1, 2, 3, 4, 5]).subarray(0, 5765), {}, "a.fits"))).toMatch(/truncated.*FITS/);
  });
});

import { type CoordinateDataset, readQuery } from "@lowrank/io";
import fc from "fast-check";
import { expect, test } from "vitest";
import { lines, read, refusal, values, write } from "./support.js";

const tns = async (text: string, options = {}) => (await read(text, options, "a.tns")) as unknown as CoordinateDataset;
const mtx = (kind: string, ...body: string[]) => lines(`%%MatrixMarket matrix ${kind}`, ...body);
const dense = async (text: string) => values(await read(text, { absent: "zero" }, "a.mtx"));

test("a list returns in its own order, with its own values", async () => {
  const cell = fc.tuple(
    fc.nat(50),
    fc.integer({ min: 1, max: 9 }),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
  );
  const property = fc.asyncProperty(
    fc.uniqueArray(cell, { minLength: 1, selector: ([i, j]) => `${i} ${j}` }),
    async (cells) => {
      const text = lines(...cells.map((entry) => entry.join(" ")));
      expect((await write(await tns(`# comment\r\n\r\n${text.replaceAll(" ", " \t")}`))).toString()).toBe(text);
    },
  );
  await fc.assert(property, { seed: 1 });
});

test("an axis with a 0 counts from 0, in queries too", async () => {
  const dataset = await tns(lines("1 0 5", "3 2 6"));
  expect(dataset.list).toMatchObject({ shape: [3, 3], indices: [Int32Array.of(0, 2), Int32Array.of(0, 2)] });
  const query = await readQuery("q.tns", Buffer.from(lines("2 0", "1 2")), dataset);
  expect(query.cells.indices).toEqual([Int32Array.of(1, 0), Int32Array.of(0, 2)]);
  expect(Buffer.concat([...query.encode(Float64Array.of(1.5, NaN))]).toString()).toBe(lines("2 0 1.5", "1 2 nan"));
  expect(await refusal(readQuery("q.tns", Buffer.from(lines("1 1 0", "4 1 0")), dataset))).toMatch(
    /^q.tns: line 2 .* from 1 to 3/,
  );
});

test("with absent zeros, an unlisted cell is written only if it changed", async () => {
  const dataset = await tns(lines("2 2 6", "1 1 5"), { absent: "zero" });
  expect(values(dataset)).toEqual([5, 0, 0, 6]);
  expect((await write(dataset, (value, at) => (at === 2 ? 4 : value))).toString()).toBe(
    lines("2 2 6", "1 1 5", "2 1 4"),
  );
});

test("Matrix Market's symmetries are expanded", async () => {
  expect(await dense(mtx("array real general", "2 3", ..."123456"))).toEqual([1, 3, 5, 2, 4, 6]);
  expect(await dense(mtx("array integer symmetric", "2 2", ..."123"))).toEqual([1, 2, 2, 3]);
  expect(await dense(mtx("array real skew-symmetric", "2 2", "7"))).toEqual([0, -7, 7, 0]);
  expect(await dense(mtx("coordinate pattern symmetric", "2 2 1", "2 1"))).toEqual([0, 1, 1, 0]);
  expect(await dense(mtx("coordinate complex hermitian", "2 2 1", "2 1 3 4"))).toEqual([0, 0, 3, -4, 3, 4, 0, 0]);
});

test.each([
  mtx("coordinate integer symmetric", "3 3 2", "3 1 10", "2 2 5"),
  mtx("coordinate complex general", "3 2 2", "3 1 1.5 -2", "1 2 0 1"),
  mtx("coordinate pattern general", "2 2 1", "2 1"),
  mtx("array real general", "2 3", "1.5", ..."23456"),
])("Matrix Market returns as it came: %#", async (text) => {
  expect((await write(await read(text, {}, "a.mtx"))).toString()).toBe(text);
});

test.each([
  ["a.tns", lines("1 1 5", "2 2 6", "1 1 7"), /lines 1 and 3 are duplicates/],
  ["a.tns", "1 1 1 5\n2 2", /truncated: line 2/],
  ["a.tns", lines("1 1 5", "1.5 1 6"), /line 2 has the index 1.5/],
  ["a.tns", lines("1 99999999999 5"), /limit/],
  ["a.tns", lines("1 1 five"), /line 1 has "five"/],
  [
    "a.mtx",
    mtx("coordinate real general", "2 2 3", "1 1 1"),
    /truncated: it holds 1 entries, but its header promises 3/,
  ],
  ["a.mtx", mtx("coordinate real general", "2 2 1", "3 1 1"), /line 3 has the index 3/],
  ["a.mtx", mtx("array real general", "1000000 1000000"), /limit/],
])("bad input names its place: %#", async (name, text, message) => {
  expect(await refusal(read(text, {}, name))).toMatch(message);
});

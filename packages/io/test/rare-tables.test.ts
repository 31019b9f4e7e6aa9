// Spellings and layouts that few files have.
import { describe, expect, test } from "vitest";
import { fill, lines, read, refusal, values, write } from "./support.js";

const rows = (count, spell) => Array.from({ length: count }, (_, n) => `${spell(n)},${(n * 7) % 11}.5`);
const messages = ({ warnings }) => warnings.map(({ message }) => message);
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const ORDINALS = "1st 2nd 3rd 4th 5th 6th 7th 8th 9th 10th 11th 12th 13th 14th 15th 16th".split(" ");

describe("a lost row gets its time back as the file spells it", () => {
  test.each([
    ["ordinals", "date", (n) => `"March ${ORDINALS[n]}, 2024"`],
    ["a year of two digits", "yr,month", (n) => `${95 + Math.floor(n / 12)},${(n % 12) + 1}`],
    ["quarters", "year,quarter", (n) => `${1995 + Math.floor(n / 4)},${(n % 4) + 1}`],
    ["months in words", "year,month", (n) => `${1995 + Math.floor(n / 12)},${MONTHS[n % 12]}`],
    ["a code page", "Datum", (n) => `${n + 1}. März 2024`],
    ["intervals", "period", (n) => `2024-03-01 ${n + 1}:00 - 2024-03-01 ${n + 1}:30`],
  ])("%s", async (_, names, spell) => {
    const all = [`${names},level`, ...rows(16, spell)];
    const dataset = await read(Buffer.from(lines(...all.toSpliced(3, 1)), "latin1"));
    expect((await write(dataset, fill(3.5))).toString("latin1")).toBe(lines(...all));
  });
});

test("columns that are named by dates are put in their order", async () => {
  const dataset = await read(lines("site,03/01/2024,01/01/2024,02/01/2024,14/01/2024", "a,3,1,2,4", "b,7.5,5,6,8"));
  expect([dataset.axes[1].kind, values(dataset)]).toEqual(["time", [1, 2, 3, 4, 5, 6, 7.5, 8]]);
});

test("names that repeat take their group's name from the row above", async () => {
  const { columns } = await read(lines(",north,,south,", "site,low,high,low,high", "a,1,2,3,4.5", "b,5,7,6,9"));
  expect(columns.map(({ name }) => name)).toEqual(["site", "north low", "north high", "south low", "south high"]);
});

test("a second table is left alone, with a warning", async () => {
  const dataset = await read(lines("site,level", ...rows(12, (n) => `s${n}`), "", "pump,power", "p,1.5", "q,2.5"));
  expect([dataset.shape, messages(dataset)]).toEqual([[12, 1], [expect.stringContaining("starts on line 15")]]);
});

test("a mark that may be either is guessed with a warning, or refused", async () => {
  const table = (...cells) => read(lines("site;count", ...cells.map((cell, n) => `s${n};${cell}`)));
  const [decimals, thousands] = [await table("1.234", "2.345", "1.111"), await table("1.230", "17", "999")];
  expect([values(decimals)[0], messages(decimals)]).toEqual([1.234, [expect.stringContaining("as decimal")]]);
  expect([values(thousands)[0], messages(thousands)]).toEqual([1230, [expect.stringContaining("as thousands")]]);
  expect(await refusal(table("1.234", "17", "999"))).toContain("--decimal");
});

test("a warning names the first line with such a cell, wherever its series lies", async () => {
  const odd = { 1: "offline", 3: "T", 10: "offline", 12: "T" };
  const long = Array.from({ length: 40 }, (_, n) => `2024-03-${10 + (n >> 1)},${"ab"[n % 2]},${odd[n] ?? n / 8}`);
  expect(messages(await read(lines("date,site,level", ...long)))).toEqual([
    expect.stringContaining('"offline" (line 3)'),
    expect.stringContaining('"T" on line 5'),
  ]);
});

test("a code for holes that is 0 leaves the zeros of absent rows alone", async () => {
  const given = lines("user,item,count", "a,x,0", "a,y,2", "b,x,3");
  expect(values(await read(given, { index: ["user", "item"], absent: "zero", missing: [0] }))).toEqual([NaN, 2, 3, 0]);
});

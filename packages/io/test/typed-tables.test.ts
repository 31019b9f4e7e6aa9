// Parquet and workbooks, given back whole.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readContents } from "@lowrank/io";
import { openContents, openDataset } from "@lowrank/io/node";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { parquetMetadata, parquetReadObjects } from "hyparquet";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/scratch.js";
import { changeReferences, copied } from "../src/tables/xlsx/references.js";
import { copyOf, editFields, fill, fixture, read, readFixture, values } from "./support.js";

const scratch = scratchFolder();
const bufferOf = (bytes) => new Uint8Array(bytes).buffer;

describe("Parquet", () => {
  test("types, metadata and texts stay, and a new row has its time in the zone", async () => {
    const given = fixture("whole/zoned.parquet");
    const dataset = await read(given, {}, "a.parquet");
    expect([dataset.shape, dataset.axes[0].label?.(7)]).toEqual([[12, 2], "2024-03-31 04:00:00+02:00"]);
    const copy = await copyOf(await readContents("a.parquet", given), fill(1.234));
    const [before, after] = await Promise.all(
      [given, copy].map((bytes) => parquetReadObjects({ file: bufferOf(bytes) })),
    );
    const added = {
      single: Math.fround(1.234),
      price: 1.23,
      code: null,
      tags: null,
      time: new Date("2024-03-31T01:00Z"),
    };
    expect(after).toEqual(before.toSpliced(6, 0, added));
    const [own, other] = [given, copy].map((bytes) => parquetMetadata(bufferOf(bytes)));
    expect([other.schema, other.key_value_metadata[1]]).toEqual([own.schema, own.key_value_metadata[1]]);
    expect(JSON.parse(other.key_value_metadata[0].value)).toEqual(JSON.parse(own.key_value_metadata[0].value));
  });

  test("the index of pandas is no reading", async () => {
    expect((await readFixture("whole/indexed.parquet")).shape).toEqual([12, 2]);
  });

  test("a folder is one table, and a new row goes to its own partition", async () => {
    const contents = await openContents(fileURLToPath(new URL("fixtures/whole/parts.parquet", import.meta.url)));
    const path = join(scratch, contents.copies[0].name);
    await contents.copies[0].save(await editFields(contents, fill(7)), path);
    expect(readdirSync(path)).toEqual(["date=2024-01-01", "date=2024-01-02", "date=2024-01-03"]);
    expect(values(await openDataset(join(path, "date=2024-01-02/part-0.parquet")))).toEqual([7, 9, 2, 6]);
  });
});

describe("workbooks", () => {
  const given = fixture("whole/linked.xlsx");
  async function partsAfter(bytes, options = {}) {
    const parts = unzipSync(await copyOf(await readContents("a.xlsx", bytes, options), fill(7)));
    return (name) => strFromU8(parts[`xl/${name}`]);
  }
  function edited(name, from, to) {
    const parts = unzipSync(given);
    return zipSync({ ...parts, [`xl/${name}`]: strToU8(strFromU8(parts[`xl/${name}`]).replace(from, to)) });
  }

  test("every sheet of readings is a field", async () => {
    expect((await readContents("a.xlsx", given)).fields.map(({ name }) => name)).toEqual(["log's", "sums", "fast"]);
  });

  test("formulas, names, tables, comments, rules and charts follow their rows", async () => {
    const part = await partsAfter(given);
    expect(part("worksheets/sheet4.xml")).toContain("SUM('log''s'!B2:B13)");
    expect(part("worksheets/sheet4.xml")).toContain("'log''s'!B10+fast!B10+sums!B9+B9<");
    expect(part("worksheets/sheet1.xml")).toMatch(/<c r="B6"><v>7<\/v><\/c><c r="C6"><f>B6\*bill!\$B\$1<\/f>/);
    expect(part("worksheets/sheet1.xml")).toMatch(/<c r="C13"><f>B13\*.*sqref="B8:B13".*B8&gt;3/);
    expect(part("workbook.xml")).toMatch(/\$B\$13<.*fullCalcOnLoad="1"/);
    expect(part("tables/table1.xml").match(/ref="A1:C13"/g)).toHaveLength(2);
    expect(part("comments1.xml")).toContain('ref="B10"');
    expect(part("drawings/vmlDrawing1.vml")).toContain("<x:Row>9</x:Row>");
    expect(part("charts/chart1.xml")).toContain("$B$2:$B$13");
  });

  test("a shared formula follows too", async () => {
    const share = (_, row) => `<f t="shared" si="0"${row === "2" ? ' ref="C2:C12">B2*bill!$B$1</f>' : "/>"}`;
    const part = await partsAfter(edited("worksheets/sheet1.xml", /<f>B(\d+)[^<]*<\/f>/g, share));
    expect(part("worksheets/sheet1.xml")).toBe((await partsAfter(given))("worksheets/sheet1.xml"));
  });

  test("no row is added where a formula could not follow", async () => {
    const warningOf = async (bytes, variable) => (await read(bytes, { variable }, "a.xlsx")).warnings[0]?.message;
    expect(await warningOf(given, "log's")).toBeUndefined();
    expect(await warningOf(given, "sums")).toMatch(/1 missing row is not added, as the formulas in column C/);
    expect((await partsAfter(given))("worksheets/sheet2.xml")).not.toContain('r="13"');
    const indirect = edited("worksheets/sheet4.xml", "+B9<", '+INDIRECT("B9")<');
    expect(await warningOf(indirect, "log's")).toMatch(/INDIRECT/);
  });

  test.each([
    ["sheet4", "+B9<", "+OFFSET('log''s'!B2,3,0)<", /OFFSET/],
    ["sheet4", "+B9<", "+SUM(sums:fast!B2)<", /several sheets/],
    ["sheet1", /<f>B2\*[^<]*/, '<f t="array" ref="C2:C12">B2:B12', /array formula/],
    ["sheet1", "</sheetData>", "</sheetData><scenarios/>", /scenarios/],
  ])("no row is added for %s with %s as %s", async (sheet, from, to, reason) => {
    const { warnings } = await read(edited(`worksheets/${sheet}.xml`, from, to), { variable: "log's" }, "a.xlsx");
    expect(warnings).toMatchObject([{ code: "rows-not-added", message: expect.stringMatching(reason) }]);
  });

  test("no row is added where the sheet would overflow", async () => {
    const note = '<row r="1048576"><c r="A1048576" t="inlineStr"><is><t>end</t></is></c></row>';
    const full = edited("worksheets/sheet1.xml", "</sheetData>", `${note}</sheetData>`);
    const { warnings } = await read(full, { variable: "log's" }, "a.xlsx");
    expect(warnings.map(({ message }) => message)).toContain(
      "1 missing row is not added, as the sheet would pass its 1,048,576 rows",
    );
    const sheet = (await partsAfter(full, { variable: "log's" }))("worksheets/sheet1.xml");
    expect([sheet.includes(note), sheet.includes('r="13"')]).toEqual([true, false]);
  });

  test("times finer than a second stay apart", async () => {
    const copy = await copyOf(await readContents("a.xlsx", given), fill(7));
    const again = await read(copy, { variable: "fast" }, "a.xlsx");
    expect([again.axes[0].label?.(4), values(again)[4]]).toEqual(["2024-01-01 00:00:00.400", 7]);
  });

  test("only references are taken for references", () => {
    const kept = 'LOG10(1E5)&"A1 ""B2"""&Sales[[#This Row],[Q1]]&tax_A1&ZZZ1&$A$1';
    expect(copied(`${kept}+A1:$B2+'Q1 2024'!C$3+3:4+D:D`, 1, 1)).toBe(`${kept}+B2:$B3+'Q1 2024'!D$3+4:5+E:E`);
    const sheets = [];
    changeReferences("[1]a!A1+'it''s'!A1+b:c!A1+A1", (corners, sheet) => sheets.push(sheet) && corners);
    expect(sheets).toEqual(["[1]a", "it's", "b:c", undefined]);
  });
});

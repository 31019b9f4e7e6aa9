import type { ReadOptions } from "@lowrank/io";
import fc from "fast-check";
import { strFromU8, unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { fill, lines, read, readFixture, refusal, values, write } from "./support.js";

const ROWS = [
  ["site", "north", "south", "east"],
  ["Mühle", "1200.5", "", "-3.25"],
  ["Café €", "7.5", "8.5", "9.75"],
  ["dock 3", "", "2.5", "1.25"],
  ["pier", "4.5", "3000.5", "6.75"],
];
const VALUES = [1200.5, NaN, -3.25, 7.5, 8.5, 9.75, NaN, 2.5, 1.25, 4.5, 3000.5, 6.75];
const csv = (rows: string[][], separator = ",", end = "\n") => rows.map((row) => row.join(separator) + end).join("");
const numbers = (rows: string[][], spell: (text: string) => string) =>
  rows.map((row, at) => row.map((cell, column) => (at && column && cell ? spell(cell) : cell)));
const comma = (text: string) => text.replace(".", ",");
const cp1252 = (text: string) => Buffer.from(text.replace("€", "\x80"), "latin1");
const codes = ({ warnings }: { warnings: readonly { code: string }[] }) => warnings.map(({ code }) => code);

describe("a wide table, however it was saved", () => {
  const forms: Record<string, (rows: string[][]) => string | Uint8Array> = {
    plain: (rows) => csv(rows),
    "byte-order mark and CRLF": (rows) => `\ufeff${csv(rows, ",", "\r\n")}`,
    "old Mac line ends, none at the end": (rows) => csv(rows, ",", "\r").trimEnd(),
    "UTF-16 with tabs": (rows) => Buffer.from(`\ufeff${csv(rows, "\t")}`, "utf16le"),
    "big-endian UTF-16 without a mark": (rows) => Buffer.from(csv(rows), "utf16le").swap16(),
    "German Excel": (rows) => cp1252(`Zählung 2025\r\n\r\n${csv(numbers(rows, comma), ";", "\r\n")}`),
    "thousands points": (rows) =>
      csv(
        numbers(rows, (text) => comma(text).replace(/\B(?=\d{3},)/, ".")),
        ";",
      ),
    "quoted decimal commas": (rows) => csv(numbers(rows, (text) => `"${comma(text)}"`)),
    currency: (rows) =>
      csv(
        numbers(rows, (text) => `${text} €`),
        "|",
      ),
    "sep line": (rows) => `sep=;\n${csv(rows, ";")}`,
    "trailing separators": (rows) => `${csv(rows, ",", ",\n")},,,,\n`,
    "title, metadata, units and notes": ([head, ...body]) =>
      lines("# exported 2025, by hand", "Latitude,52.5", "") +
      csv([head, ["", "kg", "kg", "-"], ...body]) +
      lines("", "Source: a survey,,,", "Rows,4"),
    "totals, empty rows and a repeated header": (rows) =>
      csv([...rows.slice(0, 3), [], rows[0], ...rows.slice(3), ["Total", "1212.5", "3011.5", "14.5"]]),
    "a smaller table above": (rows) => lines("lat,lon,height,zone", "52.5,13.4,38,1", "") + csv(rows),
    "R's header without a corner": ([head, ...body]) => csv([head.slice(1), ...body]),
  };
  test.each(Object.keys(forms))("%s", async (form) => {
    const dataset = await read(forms[form](ROWS));
    expect([dataset.shape, values(dataset), codes(dataset)]).toEqual([[4, 3], VALUES, []]);
    expect([dataset.axes[0].label?.(1), dataset.axes[1].label?.(2)]).toEqual(["Café €", "east"]);
    expect(await write(dataset)).toEqual(Buffer.from(forms[form](ROWS)));
    const filled = ROWS.map((row) => row.map((cell) => cell || "5.5"));
    expect((await write(dataset, fill(5.4999))).toString("latin1")).toBe(
      Buffer.from(forms[form](filled)).toString("latin1"),
    );
    for (const output of ["lowrank", "sparse"] as const) {
      expect(values(await read(await write(dataset, (_, at) => at + 0.25, output)))).toEqual(
        VALUES.map((_, at) => at + 0.25),
      );
    }
  });

  test.each(["NA", "n/a", "NaN", "null", "-", "?", "..", "#N/A", "#DIV/0!", "None", "k.A.", " "])(
    "%j is a hole",
    async (word) => {
      const dataset = await read(csv(ROWS.map((row) => row.map((cell) => cell || word))));
      expect([values(dataset), codes(dataset)]).toEqual([VALUES, []]);
    },
  );

  test("other words are holes with a warning, and text with digits is kept", async () => {
    const text = csv(ROWS).replace(",,", ",offline,").replace(",,", ",<0.1,");
    const dataset = await read(text);
    expect(dataset.warnings.map(({ message }) => message).join()).toMatch(/"offline" \(line 2\).*"<0.1" on line 4/);
    expect((await write(dataset, fill(1.5))).toString()).toBe(text.replace("offline", "1.5"));
    expect(codes(await read(text, { missing: ["OFFLINE", "<0.1"] }))).toEqual([]);
    expect(values(await read(csv(ROWS), { missing: ["7.50"] }))).toEqual(VALUES.with(3, NaN));
  });

  test("a code page is guessed, or given", async () => {
    const bytes = (text: string) =>
      Buffer.from([...text].map((letter) => (letter > "z" ? letter.charCodeAt(0) - 0x350 : letter.charCodeAt(0))));
    const file = bytes(
      lines("город,температура,давление", "Москва столица,1,2", "Нижний Новгород,4,3", "Ростов на Дону,5,9"),
    );
    expect((await read(file)).axes[0].label?.(1)).toBe("Нижний Новгород");
    expect((await read(file, { encoding: "latin1" })).axes[0].name).toBe("ãîðîä");
  });

  test("any labels and numbers survive", async () => {
    const cell = fc.option(fc.double({ noNaN: true, noDefaultInfinity: true, min: 1e-9, max: 1e9 }), { freq: 12 });
    const label = fc.string({ unit: fc.constantFrom(...'ab ,;"\n\t=é表'), maxLength: 6 });
    const table = fc.array(fc.tuple(label, fc.array(cell, { minLength: 3, maxLength: 3 })), {
      minLength: 4,
      maxLength: 20,
    });
    const property = fc.asyncProperty(table, fc.constantFrom(",", ";", "\t"), async (rows, separator) => {
      const body = rows.map(([text, cells], at) => [
        `"x${text.replaceAll('"', '""')}${at}"`,
        "0.5",
        ...cells.map((value) => String(value ?? "")),
      ]);
      const text = csv([["name", "a", "b", "c", "d"], ...body], separator);
      const dataset = await read(text);
      expect(values(dataset)).toEqual(rows.flatMap(([, cells]) => [0.5, ...cells.map((value) => value ?? NaN)]));
      expect(dataset.axes[0].label?.(1)).toBe(`x${rows[1][0]}1`);
      expect((await write(dataset)).toString()).toBe(text);
    });
    await fc.assert(property, { seed: 1 });
  });
});

describe("what is a header, a label and a value", () => {
  const noise = (row: number, column: number) => (10 + 9 * Math.sin(7 * row + 3 * column * column)).toFixed(2);
  const body = (width: number, ...labels: ((row: number) => unknown)[]) =>
    Array.from({ length: 8 }, (_, row) =>
      [
        ...labels.map((label) => label(row)),
        ...Array.from({ length: width }, (_, column) => noise(row, column)),
      ].join(),
    );
  const name = (row: number) => `site ${row}`;
  test.each<[string, string[], number[], ReadOptions?]>([
    ["bare numbers", body(4), [8, 4]],
    ["bare numbers between spaces", ["# a b c", ...body(3).map((row) => `  ${row.replaceAll(",", "   ")} `)], [8, 3]],
    ["bare numbers with decimal commas", body(3).map((row) => row.replaceAll(",", ";").replaceAll(".", ",")), [8, 3]],
    [
      "a multiplication table",
      Array.from({ length: 8 }, (_, row) => [1, 2, 3, 4].map((n) => n * (row + 1)).join()),
      [8, 4],
    ],
    ["one column", ["flow", ...body(1)], [8, 1]],
    ["labels without a header", body(3, name), [8, 3]],
    ["pandas' default labels", [",0,1,2", ...body(3, String)], [8, 3]],
    ["years", ["Source,World Bank", "", "country,2001,2002", ...body(2, name)], [8, 2]],
    ["counts that look like years", ["site,a,b", "first,1999,2005", ...body(2, name)], [9, 2]],
    ["wavelengths", ["sample,400.5,401,401.5,402", ...body(4, name)], [8, 4]],
    ["sensor numbers", ["date,717,205,311", ...body(3, (row) => `2024-01-0${row + 1}`)], [8, 3]],
    [
      "ids and places",
      [
        "Station ID,lat,zip,a,b",
        ...body(
          2,
          (row) => 900 - row ** 2,
          (row) => noise(row, 9),
          (row) => `0${row % 2}500`,
        ),
      ],
      [8, 2],
    ],
    ["numbered stations", ["station,a,b", ...body(2, (row) => (37 * row) % 101)], [8, 2]],
    ["gases named like counters", ["site,NO,T,index", ...body(3, name)], [8, 3]],
    ["a dead sensor", ["site,a,b,c", ...body(2, name).map((row) => `${row},`)], [8, 3]],
    [
      "rows that stop short",
      ["site,a,b,c", ...body(3, name).map((row, at) => (at % 3 ? row.replace(/,[^,]*$/, "") : row))],
      [8, 3],
    ],
    ["dates of installation", ["site,since,a,b", ...body(2, name, (row) => `2020-01-0${1 + ((5 * row) % 7)}`)], [8, 2]],
    ["records in groups", ["species,a,b", ...body(2, (row) => "xy"[row % 2])], [8, 2]],
    ["--header", ["7.5,3.5,9.5", ...body(3)], [8, 3], { header: 1 }],
    ["--header none", ["0,1,2", ...body(3)], [9, 3], { header: 0 }],
    ["--index and --value", ["a,b,c,d", ...body(4)], [8, 2], { index: ["1"], value: ["B", "d"] }],
  ])("%s", async (_, rows, shape, options) => {
    const dataset = await read(lines(...rows), options);
    expect(dataset.shape).toEqual(shape);
    expect((await write(dataset)).toString()).toBe(lines(...rows));
  });

  test("columns that are years form a sorted time axis", async () => {
    const dataset = await read(lines("country,2003,2002,2001", "a,3.5,2.5,1.5", "b,6.5,9.5,4.5"));
    expect([values(dataset), dataset.axes[1].kind]).toEqual([[1.5, 2.5, 3.5, 4.5, 9.5, 6.5], "time"]);
  });
});

describe("a long table", () => {
  const grid = (...lengths: number[]): number[][] =>
    lengths.length === 0
      ? [[]]
      : grid(...lengths.slice(0, -1)).flatMap((cell) =>
          Array.from({ length: lengths.at(-1) ?? 0 }, (_, at) => [...cell, at]),
        );
  const day = (at: number) => `2024-03-${String(at + 1).padStart(2, "0")}`;

  test.each(["sensor", "time"])("gets its missing rows in place when sorted by %s", async (slow) => {
    const cells = slow === "sensor" ? grid(4, 9) : grid(9, 4).map(([time, sensor]) => [sensor, time]);
    const rows = cells.map(
      ([sensor, time]) => `${"zbma"[sensor]},${100 + sensor},${day(time)},${(sensor * time) % 7}.5,m`,
    );
    // Each of the two sensors that lacks a row at one end lacks one inside too.
    const gone = [...cells.keys()].filter((at) =>
      ["0,0", "0,4", "0,5", "2,1", "3,4", "3,8"].includes(cells[at].join()),
    );
    const dataset = await read(lines("sensor,height,date,flow,unit", ...rows.filter((_, at) => !gone.includes(at))));
    expect(dataset.shape).toEqual([4, 9]);
    const expected = rows.map((row, at) => (gone.includes(at) ? row.replace(/\d\.5/, "9.9") : row));
    expect((await write(dataset, fill(9.9))).toString()).toBe(lines("sensor,height,date,flow,unit", ...expected));
  });

  test("gives the same array in any order of rows", async () => {
    const rows = grid(3, 12).map(
      ([sensor, time]) =>
        `s${sensor * 5},${day(time)},${sensor}.${time},${time}.5,${["dry", "wet"][(sensor * time) % 2]}`,
    );
    const expected = grid(3, 12).flatMap(([sensor, time]) => [Number(`${sensor}.${time}`), time + 0.5]);
    const property = fc.asyncProperty(fc.shuffledSubarray(rows, { minLength: rows.length }), async (shuffled) => {
      const dataset = await read(lines("sensor,date,a,b,weather", ...shuffled));
      expect([dataset.shape, values(dataset)]).toEqual([[3, 12, 2], expected]);
      expect((await write(dataset)).toString().trim().split("\n").slice(1).sort()).toEqual(rows.toSorted());
    });
    await fc.assert(property, { seed: 1, numRuns: 20 });
  });

  test("may have keys that are plain numbers", async () => {
    const rows = grid(5, 6, 4).map((cell, at) => `${cell.join()},${at % 5}`);
    expect((await read(lines("i,j,k,rating", ...rows.filter((_, at) => at % 7)))).shape).toEqual([5, 6, 4]);
    expect((await read(lines("i,j,k,rating", ...rows), { value: ["rating"] })).shape).toEqual([5, 6, 4]);
  });

  test("is not mistaken for a survey with few answers", async () => {
    const answers = fc.sample(fc.noBias(fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 6, maxLength: 6 })), {
      seed: 1,
      numRuns: 200,
    });
    expect((await read(lines("a,b,c,d,e,f", ...answers.map(String)))).shape).toEqual([200, 6]);
  });

  test("stays a list when most combinations are absent", async () => {
    const rows = grid(600, 3).map(
      ([user, turn]) => `u${user},film ${(user * 7 + turn * 31) % 400},${1 + ((user + turn) % 5)}`,
    );
    const dataset = await read(lines("user,film,stars", ...rows));
    expect([dataset.kind, dataset.shape]).toEqual(["coordinates", [600, 400]]);
    expect((await write(dataset, (value, at) => (at === 1 ? 4.8 : value))).toString()).toBe(
      lines("user,film,stars", ...rows.with(1, "u0,film 31,5")),
    );
  });

  test("is not keyed by the moment at which each rating was given", async () => {
    const rows = grid(12, 9).map(([user, film], at) => `${user},${film},${1 + ((user * film) % 5)},${1.5e9 + at ** 3}`);
    expect((await read(lines("userId,movieId,rating,timestamp", ...rows))).shape).toEqual([12, 9]);
  });

  test("invents no series, and merges stray letter case", async () => {
    const series = ["north,ozone", "north,dust", "south,ozone", "south,dust", "west,ozone"];
    const rows = grid(5, 8).map(([at, time]) => `${series[at]},${day(time)},${at}.${time}`);
    const text = lines("site,gas,date,level", ...rows.with(3, rows[3].replace("north", " North ")));
    const dataset = await read(text);
    expect(dataset.shape).toEqual([3, 2, 8]);
    expect((await write(dataset, fill(1))).toString()).toBe(text);
  });

  test("names the lines of a duplicate key", async () => {
    const rows = grid(3, 9).map(([sensor, time]) => `s${sensor},${day(time)},${sensor}.${time}`);
    const text = lines("sensor,date,flow", ...rows, `${rows[3]}5`);
    expect(await refusal(read(text))).toMatch(/lines 5 and 29 have a duplicate key \(sensor "s0", date "2024-03-04"\)/);
    expect((await read(text, { index: [] })).shape).toEqual([28, 1]);
    expect((await read(csv([...ROWS, ROWS[1]]))).warnings[0].message).toMatch(/lines 2 and 6/);
  });
});

describe("a table that cannot be trusted", () => {
  test.each([
    ["a cut row", csv(ROWS).slice(0, -10), /truncated: line 5 has 3 of 4 fields/],
    ["a cut quote", `${csv(ROWS)}"bay`, /truncated: a quote on line 6/],
    ["a stray quote", csv(ROWS).replace("Mühle", '"Mühle').replace("pier", '"pier"'), /quote on line 2 is not closed/],
    ["a separator in a label", csv(ROWS).replace("dock 3", "dock,3"), /line 4 has 5 fields/],
    ["only a header", lines("country,2001,2002,2003"), /no cell is observed/],
    ["a doubtful mark", lines("site;a;b", "x;1.234;12", "y;7;5.678"), /"1.234" on line 2 .*--decimal/],
    ["a web page", "<!DOCTYPE html><p>1,2", /web page/],
    ["binary data", "\x01\x02\x03\x04\x05".repeat(9), /neither text/],
  ])("%s", async (_, text, message) => expect(await refusal(read(text))).toMatch(message));

  test("--decimal settles the doubt", async () => {
    expect(values(await read(lines("site;a;b", "x;1.234;12", "y;7;5.678"), { decimal: "comma" }))).toEqual([
      1234, 12, 7, 5678,
    ]);
  });
});

describe("typed tables", () => {
  const expected = [1.125, 5, NaN, 6, NaN, NaN, 3, 7, 4, 8];

  test("Parquet also returns as CSV", async () => {
    const dataset = await readFixture("table.parquet");
    expect(values(dataset)).toEqual(expected);
    expect((await write(dataset, fill(2))).toString().split("\n")[3]).toBe("2024-03-03,'=A1,2,2");
  });

  test("a workbook keeps its other sheets, its styles and its types", async () => {
    const dataset = await readFixture("table.xlsx");
    expect(values(dataset)).toEqual(expected);
    const bytes = await write(dataset, fill(2));
    const again = await read(bytes, {}, "cleaned.xlsx");
    expect([values(again), again.axes[0].label?.(2)]).toEqual([expected.map(fill(2)), "2024-03-03"]);
    const parts = unzipSync(bytes);
    expect(Object.keys(parts)).toEqual(expect.arrayContaining(["xl/styles.xml", "xl/worksheets/sheet1.xml"]));
    const sheet = strFromU8(parts["xl/worksheets/sheet2.xml"]);
    expect(sheet).toMatch(/<c r="A6" s="1"><v>45354<\/v><\/c><c r="B6" t="s">/);
    expect(sheet).toContain('<c r="D8"><f>D7+1</f><v>8</v>');
  });
});

// What a table means to its owner: which blanks are no holes, which cells are no readings, and which rows are not missing.
import type { ReadOptions } from "@lowrank/io";
import { describe, expect, test } from "vitest";
import { withStructuralBlanks } from "../src/arrays/conventions/blanks.js";
import { fill, lines, read, values, write } from "./support.js";

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const range = (length: number) => Array.from({ length }, (_, at) => at);
const clock = (start: string, step: number, length: number) =>
  range(length).map((at) => new Date(Date.parse(start) + at * step));
const iso = (date: Date, length = 16) => date.toISOString().slice(0, length).replace("T", " ");
const noise = (at: number) => (((Math.sin(at * 12.9898) * 43758.5453) % 1) + 1) % 1;
const reading = (at: number, series = 0) => (20 + 5 * Math.sin(at / 9 + series) + noise(at + 1000 * series)).toFixed(1);
const log = (dates: Date[], second = (_date: Date, at: number) => reading(at, 1), length = 16) => [
  "time,a,b",
  ...dates.map((date, at) => `${iso(date, length)},${reading(at)},${second(date, at)}`),
];

/** The lines that differ when every hole is filled with 9.9. */
async function changed(rows: string[], options?: ReadOptions) {
  const after = (await write(await read(lines(...rows), options), fill(9.9))).toString().split("\n");
  return after.filter((row) => row && !rows.includes(row));
}
const roles = async (rows: string[]) => (await read(lines(...rows))).columns?.map(({ role }) => role[0]).join("");
const codes = async (rows: string[]) => (await read(lines(...rows))).warnings.map(({ code }) => code);

describe("a blank that is no hole", () => {
  const hours = clock("2024-05-06", HOUR, 24 * 10);
  const days = clock("2021-01-01", DAY, 1200);

  test("at night stays, also as dusk moves, unless the user says otherwise", async () => {
    const rows = log(hours, (_, at) => (at % 24 < 6 || at % 24 > 17 + at / 60 || at === 60 ? "" : reading(at, 1)));
    expect(await changed(rows)).toEqual([`${rows[61]}9.9`]);
    expect((await read(lines(...rows))).columns?.[2].blanks).toMatch(/hours/);
    expect(await changed(rows, { schema: { fields: [{ name: "b", fill: true }] } })).toHaveLength(
      rows.filter((row) => row.endsWith(",")).length,
    );
  });

  test("at night stays when it is written as a code", async () => {
    const { leaveEmpty } = await read(lines(...log(hours, (_, at) => (at % 24 < 6 ? "-9999" : reading(at, 1)))));
    expect([...leaveEmpty]).toEqual(hours.flatMap((_, at) => [0, Number(at % 24 < 6)]));
  });

  test("at night stays in an array of stations", async () => {
    const data = Float64Array.from(range(2 * 240), (at) => (at === 300 || (at < 240 && at % 24 < 6) ? Number.NaN : 1));
    const dataset = { array: { data, shape: [2, 240] }, axes: [{}, { instant: (at) => +hours[at] }], notes: [] };
    expect([...withStructuralBlanks(dataset, {}).leaveEmpty]).toEqual(
      range(480).map((at) => Number(at < 240 && at % 24 < 6)),
    );
  });

  test.each<[string, (date: Date) => boolean]>([
    ["a month's last day", (date) => new Date(+date + DAY).getUTCDate() === 1],
    ["each quarter", (date) => date.getUTCDate() === 1 && date.getUTCMonth() % 3 === 0],
    ["Fridays", (date) => date.getUTCDay() === 5],
    ["winter", (date) => date.getUTCMonth() < 3],
  ])("beside a figure for %s stays", async (_, isRead) => {
    expect(await changed(log(days, (date, at) => (isRead(date) ? reading(at, 1) : ""), 10))).toEqual([]);
  });

  test("between a slower series' steps stays, but a lost step is filled", async () => {
    const rows = log(hours, (_, at) => (at % 3 === 0 && at !== 99 ? reading(at, 1) : ""));
    expect(await changed(rows)).toEqual([`${rows[100]}9.9`]);
  });

  test.each([0.1, 0.5, 0.8])("is not made up from losses of %d, scattered or in runs", async (rate) => {
    for (const seed of range(12)) {
      const isLost = (at: number) => noise(Math.floor(at / (1 + 3 * (seed % 3))) + 500 * seed) < rate;
      const rows = log(hours, (_, at) => (isLost(at) ? "" : reading(at, 1)));
      expect(await changed(rows)).toHaveLength(range(hours.length).filter(isLost).length);
    }
  });

  test("stays for a question that was not asked", async () => {
    const rows = range(120).map((at) => {
      const [age, smokes] = [5 + Math.floor(70 * noise(at)), noise(at + 300) < 0.4];
      return `P${at},${age},${smokes ? "yes" : "no"},${smokes ? reading(at) : ""},${age < 18 ? "" : reading(at, 1)}`;
    });
    const lost = rows.findIndex((row) => /yes.*\d$/.test(row));
    rows[lost] = rows[lost].replace(/yes,[\d.]+/, "yes,");
    expect(await changed(["id,age,smokes,a day,pay", ...rows])).toEqual([rows[lost].replace("yes,", "yes,9.9")]);
  });

  test("is a hole where a remark says that the sensor was down", async () => {
    const rows = log(hours, (_, at) => (at % 37 < 3 && at > 5 ? ",offline" : `${reading(at, 1)},fine`)).with(
      0,
      "time,a,b,remark",
    );
    expect(await changed(rows)).toHaveLength(18);
  });

  test("stays for a year that is not published, across or down", async () => {
    const across = range(8).map((land) => `L${land},${range(9).map((year) => (year < 8 ? reading(year, land) : ""))}`);
    const down = range(9).map(
      (year) => `${2010 + year},${range(4).map((land) => (year < 8 ? reading(year, land) : ""))}`,
    );
    expect(await changed([`land,${range(9).map((year) => 2010 + year)}`, ...across])).toEqual([]);
    expect(await changed(["year,a,b,c,d", ...down])).toEqual([]);
  });

  test("stays on a day that is shut every year, while a lost day gets its row", async () => {
    const shut = ["12-25", "2021-04-02", "2022-04-15", "2023-04-07", "2024-03-29", "2022-08-09"];
    const open = days.filter((date) => !shut.some((day) => iso(date, 10).endsWith(day)));
    expect(await changed(log(open, undefined, 10))).toEqual(["2022-08-09,9.9,9.9"]);
  });

  test("stays on an office's holidays, even in one year", async () => {
    const shut = ["2021-04-05", "2021-05-31", "2021-11-25", "2021-12-24"];
    const open = days.slice(3, 365).filter((date) => date.getUTCDay() % 6 && !shut.includes(iso(date, 10)));
    expect(await changed(log(open, undefined, 10))).toEqual([]);
  });

  test("stays in another register's turn, however few readings this one has", async () => {
    const rows = hours.flatMap((date, at) => {
      const turn = at % 24 >= 7 && at % 24 < 22 && at % 168 < 120 ? "day" : "night";
      return [
        `${iso(date)},in ${turn},${reading(at)}`,
        `${iso(date)},out ${turn},${turn === "night" && at > 3 ? "" : "0.0"}`,
      ];
    });
    const after = await write(await read(lines("time,register,kWh", ...rows)), fill(9.9));
    expect(after.toString().trim().split("\n")).toHaveLength(1 + rows.length);
  });
});

describe("a cell that is no reading", () => {
  const hours = clock("2024-05-06", HOUR, 100);

  test.each([
    ...["T", "trace", "STAFF", "calm", "BDL", "dry"].map((word) => [word, 0] as const),
    ...["offline", "Sensor fault", "NO_DATA", "I/O Timeout", "M", "Ausfall"].map((word) => [word, 1] as const),
  ])("%s is filled %i times", async (word, count) => {
    const rows = log(hours, (_, at) => (at === 40 ? word : reading(at, 1)));
    expect([(await changed(rows)).length, await codes(rows)]).toEqual([
      count,
      [count ? "word-as-hole" : "unreadable-cell"],
    ]);
  });

  test("is known by its values before its name", async () => {
    const second = (name: string, cell: (at: number) => unknown) =>
      roles(log(hours, (_, at) => String(cell(at))).with(0, `time,a,${name}`));
    expect(await second("TS", (at) => reading(at, 1))).toBe("tvv");
    expect(await second("HR", (at) => Math.round(60 + 40 * noise(at)))).toBe("tvv");
    expect(await second("ts", (at) => 1.7e9 + at * at)).toBe("tvc");
    expect(await second("a_QC", (at) => (at % 30 ? noise(at).toFixed(3) : -9999))).toBe("tvc");
    expect(await second("ref", (at) => `${["KB ", "R/", "", "", ""][at % 5]}${Math.round(9000 * noise(at))}`)).toBe(
      "tvc",
    );
  });

  test.each(["[Excitation] , 200.5", "Slit,5,nm"])("under the table stays: %s", async (note) => {
    const table = range(60).map((at) => `${380 + 2 * at},${range(9).map((series) => reading(at, series))}`);
    const rows = [
      `nm,${range(9).map((at) => `e${at}`)}`,
      ...table,
      ...range(150).flatMap(() => ["", "Parameters :", note]),
    ];
    expect([(await read(lines(...rows))).shape, await changed(rows)]).toEqual([[60, 9], []]);
  });
});

describe("an ordinary file", () => {
  test("with overlapping downloads has each time once in the fit, and every row back", async () => {
    const [head, ...rows] = log(clock("2024-05-06", HOUR, 100), (_, at) => (at === 55 ? "" : reading(at, 1)));
    const given = [head, ...rows.slice(0, 70), ...rows.slice(40)];
    const dataset = await read(lines(...given));
    expect([dataset.shape, await codes(given)]).toEqual([[100, 2], ["duplicate-key"]]);
    expect((await write(dataset, fill(9.9))).toString()).toBe(lines(...given).replaceAll(",\n", ",9.9\n"));
  });

  test.each([
    ["America/Santiago", "2024-04-05"],
    ["America/Santiago", "2024-09-06"],
    ["Africa/Cairo", "2023-10-24"],
    ["America/Havana", "2023-11-03"],
  ])("keeps its rows as the clocks of %s change after %s", async (timeZone, start) => {
    const { format } = new Intl.DateTimeFormat("sv", { timeZone, dateStyle: "short", timeStyle: "short" });
    const rows = clock(start, 30 * MINUTE, 200).map((date, at) => `${format(date)},${reading(at)}`);
    expect(await changed(["time,a", ...rows])).toEqual([]);
  });

  test.each([
    [0, 1, "1970-01-01"],
    [100, 70, "2000-01-01"],
  ])("whose clock is reset in row %i, for %i rows, keeps its order and is warned of", async (at, count, epoch) => {
    const rows = log(clock("2024-01-01", MINUTE, 200).toSpliced(at, count, ...clock(epoch, MINUTE, count)));
    expect([await codes(rows), (await write(await read(lines(...rows)))).toString()]).toEqual([
      ["far-date"],
      lines(...rows),
    ]);
  });
});

test.each([
  ["1.250E-06", "3.700E+01", "9.900E+00"],
  ["1.25e-6", "3.70e1", "9.90e0"],
  ["12.5", "1e308", "9.9"],
])("a fill among %s and %s is spelled %s", async (usual, other, expected) => {
  const dataset = await read(
    lines("site,a,b", ...range(20).map((at) => `s${at},${reading(at)},${["", other][at] ?? usual}`)),
  );
  expect(values(dataset)[3]).toBe(Number(other));
  expect((await write(dataset, fill(9.90001))).toString().split("\n")[1].split(",")[2]).toBe(expected);
});

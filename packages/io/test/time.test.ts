import { describe, expect, test } from "vitest";
import { fill, lines, read, refusal, values, write } from "./support.js";

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const times = (start: string, step: number, length: number) =>
  Array.from({ length }, (_, at) => new Date(Date.parse(start) + at * step));
const months = (length: number, step = 1, day = 1) =>
  Array.from({ length }, (_, at) => new Date(Date.UTC(2019, 1 + at * step, day)));
const iso = (length: number) => (date: Date) => date.toISOString().slice(0, length).replace("T", " ");
function intl(locale: string, options: Intl.DateTimeFormatOptions) {
  const { format } = new Intl.DateTimeFormat(locale, { timeZone: "UTC", ...options });
  return (date: Date) => format(date).replaceAll("\u202f", " ");
}
const berlin = intl("sv", { timeZone: "Europe/Berlin", dateStyle: "short", timeStyle: "medium" });
const table = (stamps: string[], header = "time") => [
  `${header};a;b`,
  ...stamps.map((stamp, at) => `${stamp};${(at * at) % 7}.5;${at % 5}.5`),
];
const hours = times("2024-02-27T20:00Z", HOUR, 120);
const days = times("2024-02-20", DAY, 40);

describe("missing timestamps return in the table's own spelling", () => {
  test.each<[string, string[], string?]>([
    ["ISO", hours.map(iso(16))],
    ["ISO with milliseconds", hours.map((date) => date.toISOString())],
    ["an offset", hours.map((date) => `${iso(19)(date)}+05:30`)],
    ["American", hours.map(intl("en-US", { dateStyle: "short", timeStyle: "medium" }))],
    ["German", hours.map(intl("de", { dateStyle: "short", timeStyle: "short" }))],
    ["day first", days.map(intl("en-GB", { dateStyle: "short" }))],
    ["month and weekday names", days.map(intl("en-US", { dateStyle: "full" }))],
    ["German names", days.map(intl("de", { dateStyle: "long" }))],
    ["French names", days.map(intl("fr", { dateStyle: "long" }))],
    ["Japanese", days.map(intl("ja", { dateStyle: "long" }))],
    ["HTTP", hours.map((date) => date.toUTCString())],
    ["capitals", days.map((date) => date.toUTCString().slice(5, 16).replaceAll(" ", "-").toUpperCase())],
    ["compact", days.map((date) => iso(10)(date).replaceAll("-", "")), "date"],
    ["seconds from 1970", hours.map((date) => String(+date / 1000)), "timestamp"],
    ["a clock with dots", hours.map((date) => iso(19)(date).replaceAll(":", "."))],
    [
      "a clock with dots, apart",
      hours.map((date) => iso(19)(date).replace(" ", ";").replaceAll(":", ".")),
      "Date;Time",
    ],
    ["spreadsheet serials", days.map((date) => String(+date / DAY + 25_569)), "date"],
    ["date and clock apart", hours.map((date) => iso(16)(date).replace(" ", ";")), "date;time"],
    [
      "hours that end at 24",
      hours.map((date) => `${iso(10)(new Date(+date - 1))};${date.getUTCHours() || 24}`),
      "date;hour",
    ],
    ["year, month and day apart", days.map((date) => iso(10)(date).replace(/-0?/g, ";")), "Year;Month;Day"],
    ["months", months(30).map(iso(7))],
    ["ends of months", months(30, 1, 0).map(iso(10))],
    [
      "Excel's months",
      months(30).map((date) => intl("en-US", { month: "short", year: "2-digit" })(date).replace(" ", "-")),
    ],
    ["quarters", months(30, 3).map((date) => `${date.getUTCFullYear()} Q${Math.ceil((date.getUTCMonth() + 1) / 3)}`)],
    ["years", months(30, 12).map(iso(4)), "year"],
    ["a count", days.map((_, at) => (at / 10).toFixed(1)), "t"],
    ["newest first", days.map(iso(10)).reverse()],
  ])("%s", async (_, stamps, header) => {
    const rows = table(stamps, header);
    const gone = [3, 5, 11, 12, 17, 28];
    const dataset = await read(lines(...rows.filter((_, at) => !gone.includes(at))));
    expect(dataset.shape).toEqual([stamps.length, 2]);
    const expected = rows.map((row, at) => (gone.includes(at) ? `${stamps[at - 1]};9.9;9.9` : row));
    expect((await write(dataset, fill(9.9))).toString()).toBe(lines(...expected));
  });
});

describe("the timeline", () => {
  const axis = async (stamps: string[]) => {
    const { shape, axes } = await read(lines(...table(stamps)));
    return [shape[0], axes[0].periods];
  };

  test("has the natural periods that fit twice", async () => {
    expect(await axis(times("2024-01-01", HOUR, 400).map(iso(16)))).toEqual([400, [24, 168]]);
    expect(await axis(times("2020-01-01", DAY, 800).map(iso(10)))).toEqual([800, [7, 365]]);
    expect(await axis(months(30).map(iso(10)))).toEqual([30, [12]]);
  });

  test("invents no nights or weekends", async () => {
    const open = times("2024-01-01", HOUR, 24 * 28).filter(
      (date) => date.getUTCDay() % 6 && date.getUTCHours() >= 9 && date.getUTCHours() < 17,
    );
    expect(await axis(open.filter((_, at) => at !== 50).map(iso(16)))).toEqual([160, [8, 40]]);
  });

  test("sees through a logger's jitter", async () => {
    const stamps = times("2024-01-01", 10 * MINUTE, 300).map(
      (date, at) => new Date(+date + 1000 * (((at * at) % 11) - 4)),
    );
    expect(await axis(stamps.filter((_, at) => at !== 50).map(iso(19)))).toEqual([300, [144]]);
  });

  test("adds no rows for uneven times or a mistyped year", async () => {
    expect(await axis(hours.map((date, at) => new Date(+date + at * at * 7 * MINUTE)).map(iso(16)))).toEqual([
      120,
      undefined,
    ]);
    expect(await axis([...hours.map(iso(16)), "2204-03-03 20:00"])).toEqual([121, [24]]);
  });

  test("is sorted", async () => {
    const [header, ...rows] = table(days.map(iso(10)));
    const dataset = await read(lines(header, ...rows.map((_, at) => rows[(7 * at) % 40])));
    expect((await write(dataset)).toString()).toBe(lines(header, ...rows));
  });

  test("names a date that does not exist", async () => {
    expect(await refusal(read(lines(...table(days.map(iso(10)).with(9, "2024-02-30")))))).toMatch(
      /line 11 has "2024-02-30"/,
    );
  });
});

describe("day or month first", () => {
  const twelve = lines(...table(Array.from({ length: 12 }, (_, at) => `${at + 1}/1/2024`)));

  test("is asked when both make sense", async () => {
    expect(await refusal(read(twelve))).toMatch(/--dates day-first or --dates month-first/);
    expect((await read(twelve, { dates: "day-first" })).notes.join()).toContain("every day");
    expect((await read(twelve, { dates: "month-first" })).notes.join()).toContain("every month");
  });

  test("is the one that leaves the rows in order", async () => {
    const days = "29.10.22 21.12.22 23.12.22 24.12.22 12.08.24 19.08.24 26.08.24 02.09.24 09.09.24".split(" ");
    const text = lines(...table(days));
    expect((await write(await read(text))).toString()).toBe(text);
  });

  test("is decided, with a warning, when one is far more even", async () => {
    const dataset = await read(lines(...table(months(40).map(intl("en-US", { dateStyle: "short" })))));
    expect([dataset.shape[0], dataset.warnings[0].message]).toEqual([40, expect.stringMatching(/read month-first/)]);
  });
});

describe("clock changes", () => {
  test("in local time lose no row and invent none", async () => {
    const text = lines(...table(times("2024-03-29", 30 * MINUTE, 48 * 220).map(berlin)));
    expect((await write(await read(text), fill(9.9))).toString()).toBe(text);
  });

  test("do not make a column of zone names a key", async () => {
    const stamps = times("2024-10-26T12:00Z", 10 * MINUTE, 200).map(
      (date, at) => `${berlin(date)};${at < 78 ? "summer" : "winter"}`,
    );
    expect((await read(lines(...table(stamps, "time;zone")))).shape).toEqual([194, 2]);
  });

  test("leave no hole in the repeated hour", async () => {
    const rows = table(times("2024-10-26T20:00Z", HOUR, 12).map(berlin));
    expect([rows[5], rows[6]]).toEqual(["2024-10-27 02:00:00;2.5;4.5", "2024-10-27 02:00:00;4.5;0.5"]);
    const dataset = await read(lines(...rows.with(6, "2024-10-27 02:00:00;;0.5")));
    expect((await write(dataset)).toString()).toBe(lines(...rows.with(6, "2024-10-27 02:00:00;2.5;0.5")));
  });

  test("with offsets give the same array as UTC", async () => {
    const instants = times("2024-10-25", HOUR, 100);
    const offsets = instants.map((date) => `${berlin(date)}+0${+date < Date.parse("2024-10-27T01:00Z") ? 2 : 1}:00`);
    expect(values(await read(lines(...table(offsets))))).toEqual(
      values(await read(lines(...table(instants.map(iso(19)))))),
    );
  });

  test("do not excuse a duplicate on another night", async () => {
    expect(await refusal(read(lines(...table(hours.map(iso(16)).with(6, "2024-02-28 01:00")))))).toMatch(
      /lines 7 and 8/,
    );
  });
});

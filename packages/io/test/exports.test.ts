import { encodeAnomalies, type ReadOptions, readReview } from "@lowrank/io";
import { describe, expect, test } from "vitest";
import { fill, lines, read, refusal, values, write } from "./support.js";

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const range = (length: number) => Array.from({ length }, (_, at) => at);
const clock = (start: string, step: number, length: number) => range(length).map((at) => Date.parse(start) + at * step);
const iso = (time: number, length = 19) => new Date(time).toISOString().slice(0, length).replace("T", " ");
const noise = (at: number) => (((Math.sin(at * 12.9898) * 43758.5453) % 1) + 1) % 1;
const reading = (at: number, series = 0) => (20 + 5 * Math.sin(at / 9 + series) + noise(at + 1000 * series)).toFixed(1);
const pair = (at: number) => `${reading(at)},${reading(at, 1)}`;
const two = (value: number) => String(value).padStart(2, "0");
function parts(time: number) {
  const [y, m, d, h, min] = iso(time).split(/\D/).map(Number);
  return { y, m, d, h, min, doy: 1 + Math.floor((time - Date.UTC(y, 0)) / DAY) };
}

/** The lines that come back when every hole is filled with 9.9. */
async function cleaned(rows: string[], options?: ReadOptions) {
  return (await write(await read(lines(...rows), options), fill(9.9))).toString().trimEnd().split("\n");
}
async function roles(rows: string[], options?: ReadOptions) {
  return (await read(lines(...rows), options)).columns?.map(({ role }) => role[0]).join("");
}
const without = (rows: string[], ...gone: number[]) => rows.filter((_, at) => !gone.includes(at));
const filled = (row: string) => row.replace(/[\d.]+,[\d.]+$/, "9.9,9.9");

describe("a time in several columns", () => {
  type Spell = (now: ReturnType<typeof parts>, time: number) => unknown[];
  test.each<[string, string, number, Spell]>([
    ["abbreviated", "#YY,MM,DD,hh,mm", 10, ({ y, m, d, h, min }) => [y, ...[m, d, h, min].map(two)]],
    ["day of the year and HHMM", "Year,DOY,MST", 10, ({ y, doy, h, min }) => [y, doy, 100 * h + min]],
    ["decimal hours", "Year,DoY,Hour", 30, ({ y, doy, h, min }) => [y, doy, h + min / 60]],
    ["day before month", "Tag,Monat,Jahr,Stunde", 60, ({ y, m, d, h }) => [d, m, y, h]],
    ["no year", "Month,Day,Hour", 60, ({ m, d, h }) => [m, d, h]],
    ["a compact date and hour 24", "YYYYMMDD,HH", 60, ({ h }, t) => [iso(t - 1, 10).replaceAll("-", ""), h || 24]],
    [
      "start and end",
      "TIMESTAMP_START,TIMESTAMP_END",
      30,
      (_, t) => [t, t + HOUR / 2].map((u) => iso(u, 16).replace(/\D/g, "")),
    ],
    ["an interval in one cell", "period", 60, (_, t) => [`${iso(t, 16)} - ${iso(t + HOUR, 16)}`]],
    ["a month beside the stamp", "time,month,hour", 60, ({ m, h }, t) => [iso(t), m, h]],
    ["unnamed", "", 10, ({ y, m, d, h, min }) => [y, m, d, h, min]],
    ["unnamed, with the day twice", "", 10, ({ y, doy, m, d, h, min }) => [y, doy, m, d, h, min]],
    ["unnamed, after a logger's number", "", 10, ({ y, doy, h, min }) => [101, y, doy, 100 * h + min]],
    [
      "six digits",
      "YYMMDD,HHMM",
      30,
      (_, t) => [iso(t, 10).slice(2).replaceAll("-", ""), iso(t, 16).slice(11).replace(":", "")],
    ],
    ["a stamp with no year", "Date/Time", 60, ({ m, d, h }) => [`${two(m)}/${two(d)}  ${two(h)}:00:00`]],
    [
      "a clock with a and p",
      "Date,Time",
      30,
      ({ h, min }, t) => [iso(t, 10), `${h % 12 || 12}:${two(min)} ${h < 12 ? "a" : "p"}`],
    ],
    ["unnamed, with no year", "", 60, ({ m, d, h }) => [m, d, h]],
    ["unnamed, from the day of the year", "", 10, ({ doy, h, min }) => [doy, h, min]],
    ["unnamed hours and minutes", "", 2, ({ h, min }) => [h, min]],
    ["unnamed seconds from 1970", "", 10, (_, t) => [t / SECOND]],
  ])("%s", async (_, names, minutes, spell) => {
    const head = names ? [`${names},a,b`] : [];
    const rows = clock("2023-01-30T21:00Z", minutes * MINUTE, 400).map((t, at) => `${spell(parts(t), t)},${pair(at)}`);
    const gone = [3, 60, 61, 162, 300];
    expect((await read(lines(...head, ...without(rows, ...gone)))).shape).toEqual([400, 2]);
    expect(await cleaned([...head, ...without(rows, ...gone)])).toEqual([
      ...head,
      ...rows.map((row, at) => (gone.includes(at) ? filled(row) : row)),
    ]);
  });

  test("keeps the order of a typical year, and a new row has its month's year", async () => {
    const rows = clock("2001-01-01", HOUR, 1800).map((t, at) => {
      const { m, d, h } = parts(t);
      return `${two(m)}/${two(d)}/${[1997, 2004, 1991][m - 1]},${two(h + 1)}:00,${pair(at)}`;
    });
    const gone = [743, 744, 1415];
    expect(await cleaned(["Date,Time,a,b", ...without(rows, ...gone)])).toEqual([
      "Date,Time,a,b",
      ...rows.map((row, at) => (gone.includes(at) ? filled(row) : row)),
    ]);
  });

  test("is read in the order that its name spells", async () => {
    const dataset = await read(
      lines("Date (MM/DD/YYYY),a,b", ...range(12).map((at) => `${at + 1}/1/2024,${pair(at)}`)),
    );
    expect([dataset.notes.join(), dataset.warnings]).toEqual([expect.stringContaining("every month"), []]);
  });
});

describe("days that do not exist", () => {
  const cell = (y: number, m: number, d: number, padding = "") =>
    new Date(Date.UTC(y, m - 1, d)).getUTCDate() === d ? reading(372 * y + 31 * m + d) : padding;
  const MONTHS = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec";
  const byMonth = (padding?: string) => [
    `year,month,${range(31).map((d) => `day${d + 1}`)}`,
    ...[2019, 2020].flatMap((y) =>
      range(12).map((m) => `${y},${m + 1},${range(31).map((d) => cell(y, m + 1, d + 1, padding))}`),
    ),
  ];
  test.each<[string, string[]]>([
    ["a row for each month", byMonth()],
    ["days named by number", byMonth().map((row) => row.replaceAll("day", ""))],
    ["padded with a code", byMonth("-99.9")],
    [
      "a column for each month",
      [
        `year,day,${MONTHS}`,
        ...[2019, 2020].flatMap((y) =>
          range(31).map((d) => `${y},${d + 1},${range(12).map((m) => cell(y, m + 1, d + 1))}`),
        ),
      ],
    ],
    [
      "one unnamed year",
      [`Day,${MONTHS}`, ...range(31).map((d) => `${d + 1},${range(12).map((m) => cell(2019, m + 1, d + 1))}`)],
    ],
    [
      "a row for each day",
      [
        "year,month,day,rain",
        ...range(12).flatMap((m) => range(31).map((d) => `2019,${m + 1},${d + 1},${cell(2019, m + 1, d + 1)}`)),
      ],
    ],
  ])("stay as they are with %s", async (_, rows) => {
    expect(await cleaned(rows)).toEqual(rows);
    expect(await cleaned(rows.with(1, rows[1].replace(/[\d.]+$/, "")))).toEqual(
      rows.with(1, rows[1].replace(/[\d.]+$/, "9.9")),
    );
  });

  test("include the months that are yet to come", async () => {
    const rows = [
      `Year,${MONTHS}`,
      ...range(30).map((y) => `${1990 + y},${range(12).map((m) => (y < 29 || m < 5 ? reading(12 * y + m) : "***"))}`),
    ];
    expect(await roles(rows)).toBe(`t${"v".repeat(12)}`);
    expect(await cleaned(rows.with(9, rows[9].replace(/[\d.]+$/, "")))).toEqual(
      rows.with(9, rows[9].replace(/[\d.]+$/, "9.9")),
    );
  });

  test("are empty in a new row, and in the fit", async () => {
    const rows = byMonth();
    expect((await cleaned(without(rows, 2)))[2]).toBe(`2019,2,${"9.9,".repeat(28)},,`);
    const dataset = await read(lines(...rows));
    expect(dataset.leaveEmpty?.reduce((sum, left) => sum + left)).toBe(13);
    expect((await write(dataset, () => 1, "lowrank")).toString().split("\n")[2]).toBe(`2019,2,${"1,".repeat(28)},,`);
  });
});

describe("sensors with their own clocks", () => {
  const start = Date.parse("2024-03-01");
  /** Each writes a row whenever it likes. */
  const log = (names: string[], scales = [1, 0.9, 40]) =>
    names.flatMap((name, series) => {
      let time = start;
      return range(200 - 60 * series).map((at) => {
        time += Math.round((1 - Math.log(noise(at + 777 * series + 1)) * (300 + 200 * series)) * SECOND);
        return `${new Date(time).toISOString()},${name},${(Number(reading(at, series)) * scales[series]).toFixed(1)}`;
      });
    });

  test.each([
    ["named as sensors", "entity_id", log(["a", "b", "c"]).sort()],
    ["told by their readings", "what", log(["a", "b", "c"]).sort()],
    ["listed one after another", "what", log(["a", "b", "c"], [1, 1, 1])],
  ])("stay apart and gain no rows when %s", async (_, name, body) => {
    const rows = [`time,${name},state`, ...body];
    const dataset = await read(lines(...rows));
    expect([dataset.shape[0], dataset.axes[0].kind]).toEqual([3, "variable"]);
    expect(dataset.shape[1]).toBeLessThan(0.7 * body.length);
    const edited = rows.with(50, rows[50].replace(/[\d.]+$/, "unavailable"));
    expect(await cleaned(edited)).toEqual(rows.with(50, rows[50].replace(/[\d.]+$/, "9.9")));
  });

  test("have an anomaly listed at its own time", async () => {
    const body = log(["a", "b", "c"]).with(300, log(["a", "b", "c"])[300].replace(/[\d.]+$/, "777.7"));
    const dataset = await read(lines("time,sensor,state", ...body));
    const one = Float64Array.of(1);
    const anomalies = {
      cell: Float64Array.of(values(dataset).indexOf(777.7)),
      observed: one,
      expected: one,
      score: one,
    };
    expect(Buffer.concat([...encodeAnomalies(dataset, anomalies)]).toString()).toContain(
      `b,${body[300].slice(0, 24)},`,
    );
  });

  test("are reviewed by their own times", async () => {
    const body = log(["a", "b", "c"]);
    const dataset = await read(lines("time,sensor,state", ...body));
    const { shape, axes, timeAt } = dataset;
    const cells = [...values(dataset).keys()].filter((cell) => cell >= 2 * shape[1] && timeAt?.(cell));
    const review = lines(
      "series,start,end,action",
      ...cells.map((cell) => `c,${timeAt?.(cell)},${timeAt?.(cell)},kept`),
    );
    const rulings = await readReview("events.csv", Buffer.from(review), shape, axes, timeAt);
    expect(cells).toHaveLength(80);
    expect(rulings.map(({ start }) => start)).toEqual(cells.map((cell) => axes[1].label?.(cell % shape[1])));
  });

  test("leave a switch's words alone", async () => {
    const door = range(30).map((at) => `${new Date(start + at * 999_001).toISOString()},door,${at % 2 ? "on" : "off"}`);
    const rows = ["time,entity_id,state", ...log(["a", "b"]), ...door];
    expect(await cleaned(rows)).toEqual(rows);
  });

  test.each([
    ["a few minutes apart", [0, 187, 431], [10, 10, 10]],
    ["polled in turn", [0, 200, 400], [10, 10, 10]],
    ["at different steps", [7, 133, 251], [5, 15, 60]],
    ["on one clock at different steps", [0, 0, 0], [5, 15, 60]],
  ])("get their missing rows on their own steps when %s", async (_, leads, steps) => {
    const rows = leads.flatMap((lead, series) =>
      range(1500 / steps[series]).map(
        (at) => `${"xyz"[series]},${iso(start + lead * SECOND + at * steps[series] * MINUTE)},${reading(at, series)}`,
      ),
    );
    const gone = [20, 21, rows.length - 40, rows.length - 9];
    expect(await cleaned(["name,time,level", ...without(rows, ...gone)])).toEqual([
      "name,time,level",
      ...rows.map((row, at) => (gone.includes(at) ? row.replace(/[\d.]+$/, "9.9") : row)),
    ]);
  });

  test.each([744, 120, 300, 5])("in one wide table, %i seconds apart, keep their rows", async (lag) => {
    const rows = clock("2024-05-06T11:25:04Z", 30 * MINUTE, 60).flatMap((t, at) => [
      `${iso(t)},${reading(at)},`,
      `${iso(t + lag * SECOND)},,${reading(at, 1)}`,
    ]);
    expect((await cleaned(["time,water,air", ...rows])).slice(1).map((row) => row.slice(0, 19))).toEqual(
      rows.map((row) => row.slice(0, 19)),
    );
  });

  test("may be told apart by two labels", async () => {
    const body = range(400).map((at) => {
      const time = 1.7e12 + (at >> 2) * MINUTE + (at & 2) * 3500 + (at & 1) * 130 + Math.round(99 * noise(at));
      return `${time},${at & 2 ? "a" : "b"},${at & 1 ? `t,${reading(at)}` : `p,10${reading(at)}`}`;
    });
    expect((await read(lines("ts,dev,kind,val", ...body))).shape).toEqual([2, 2, 100]);
  });

  test("gain no rows for sometimes writing together", async () => {
    const body = log(["a"]).flatMap((row, at) => [
      ...(at % 3 ? [row] : []),
      ...(at % 3 < 2 ? [row.replace(",a,", ",b,")] : []),
    ]);
    expect(await cleaned(["time,sensor,state", ...body])).toEqual(["time,sensor,state", ...body]);
  });

  test("are not made up from the uneven times of a protocol", async () => {
    const times = [0, 0.5, 1, 2, 4.5, 7, 12.5, 24];
    const body = range(160).flatMap((at) => (noise(at) < 0.45 ? [] : `s${at >> 3},${times[at & 7]},${reading(at)}`));
    expect((await read(lines("subject,time,level", ...body))).shape).toEqual([20, 8]);
  });

  test("are not made up from a remark", async () => {
    const body = log(["a"]).map((row, at) => row.replace(",a,", noise(at) < 0.4 ? ",wet," : ",dry,"));
    expect(await roles(["time,sky,level", ...body])).toBe("tcv");
  });
});

describe("new rows", () => {
  const hours = clock("2024-05-06", HOUR, 24 * 15);
  const series = (name: string, keep = (_at: number) => true, times = hours) =>
    times.flatMap((t, at) => (keep(at) ? `${name},${iso(t)},${reading(at, name.charCodeAt(0))}` : []));
  const added = async (body: string[], options?: ReadOptions, head = "sensor,time,level") =>
    (await cleaned([head, ...body], options)).slice(1).filter((row) => !body.includes(row));

  test("come neither before a series starts nor after it ends", async () => {
    expect(await added([...series("a"), ...series("b", (at) => at >= 50 && at < 300 && at !== 99)])).toEqual([
      `b,${iso(hours[99])},9.9`,
    ]);
    expect(await added([...series("a"), ...series("b", (at) => ![0, 1, 98, 99].includes(at))])).toHaveLength(4);
  });

  test.each([2, 15])("are not for a register whose turn it is not, over %i days", async (days) => {
    const isDay = (at: number) => at % 24 >= 7 && at % 24 < 22 && at % 168 < 120;
    const times = hours.slice(0, 24 * days);
    const body = [
      ...series("day", (at) => isDay(at) && at !== 36, times),
      ...series("night", (at) => !isDay(at), times),
    ];
    const both = [...body, ...body.map((row) => `out ${row}`)];
    expect(await added(both)).toEqual([`day,${iso(hours[36])},9.9`, `out day,${iso(hours[36])},9.9`]);
    const wide = times.map((t, at) => `${iso(t)},${isDay(at) ? `${reading(at)},` : `,${reading(at)}`}`);
    expect(await added(wide, {}, "time,day rate,night rate")).toEqual([]);
  });

  test("keep each series' own hours", async () => {
    expect(await added([...series("a"), ...series("sun", (at) => at % 24 > 5 && at % 24 < 20 && at !== 60)])).toEqual([
      `sun,${iso(hours[60])},9.9`,
    ]);
  });

  test("come for random losses, however many", async () => {
    const times = clock("2024-05-06", 10 * MINUTE, 370);
    const body = range(4).flatMap((site) =>
      series(`s${site}`, (at) => at % 369 === 0 || noise(at + 999 * site) < 0.28, times),
    );
    expect(await added(body)).toHaveLength(4 * 370 - body.length);
  });

  test("follow a logger that was slowed down", async () => {
    const body = series("a", (at) => at !== 50 && at !== 300 && (at < 200 || at % 4 === 0));
    const expected = [50, 300].map((at) => `a,${iso(hours[at])},9.9`);
    expect([await added(body), await added([...body, ...series("b")])]).toEqual([expected, expected]);
  });

  test("do not round off the first and the last day", async () => {
    const body = range(200).flatMap((at) =>
      at === 77 ? [] : `${Math.floor((at + 9) / 24)},${(at + 9) % 24},${reading(at)}`,
    );
    expect(await added(body, {}, "day,hour,level")).toEqual(["3,14,9.9"]);
  });

  test("give no year a week 53", async () => {
    const body = range(8).flatMap((year) =>
      range(year % 5 ? 52 : 53).map((week) => `${2015 + year},${week + 1},${reading(week + 53 * year)}`),
    );
    expect(await added(body, {}, "year,week,cases")).toEqual([]);
  });

  test("are not for a series that is sampled now and then", async () => {
    expect(await added([...series("a"), ...series("lab", (at) => noise(at) < 0.06)])).toEqual([]);
  });

  test("stop at --max-gap, as fills do", async () => {
    const body = series("a", (at) => (at < 100 || at >= 160) && (at < 200 || at >= 210));
    expect(
      [await added(body), await added(body, { maxGap: 60 }), await added(body, { maxGap: 9 })].map(
        (rows) => rows.length,
      ),
    ).toEqual([10, 70, 0]);
    const blank = series("a").map((row, at) => (at >= 100 && at < 160 ? row.replace(/[\d.]+$/, "") : row));
    expect([await added(blank), await added(blank, { maxGap: 60 })].map((rows) => rows.length)).toEqual([0, 60]);
    expect(await added([...body, ...series("b")])).toHaveLength(70);
  });

  test.each([0, 150, 359])("do not lead to a mistyped date in row %i, whose cells are cleaned", async (at) => {
    const rows = ["time,a,b", ...hours.map((t, row) => `${iso(t)},${pair(row)}`)];
    rows[at + 1] = `19${rows[at + 1].slice(2).replace(/[\d.]+$/, "")}`;
    const { warnings } = await read(lines(...rows));
    expect(warnings).toEqual([{ code: "far-date", message: expect.stringContaining(`(line ${at + 2})`) }]);
    expect(await cleaned(rows)).toEqual(rows.with(at + 1, `${rows[at + 1]}9.9`));
  });

  test("do not double the hours in which a clock had lost its setting", async () => {
    const rows = [
      "time,a,b",
      ...hours.map((t, at) => `${iso(at >= 100 && at < 130 ? (at - 100) * HOUR : t)},${pair(at)}`),
    ];
    expect(await cleaned(rows)).toEqual(rows);
  });

  test("have nothing for what a site never measures", async () => {
    const body = [
      ...series("a").map((row, at) => `${row},${reading(at)}`),
      ...series("b", (at) => at !== 9).map((row) => `${row},`),
    ];
    expect(await added(body, {}, "site,time,dust,ozone")).toEqual([`b,${iso(hours[9])},9.9,`]);
  });
});

describe("counters, ids and flags", () => {
  const flag = (at: number) => (noise(at) < 0.1 ? 2 : 0);
  const body = (spell: (at: number) => string) =>
    clock("2024-05-06", HOUR, 60).map((t, at) => `${iso(t)},${spell(at)}`);
  test.each<[string, string, (at: number) => string, string]>([
    ["a record number", "RECORD,a,b", (at) => `${40 + at},${pair(at)}`, ",9.9,9.9"],
    ["a counter by any name", "a,b,tick", (at) => `${pair(at)},${(at + 230) % 256}`, "9.9,9.9,"],
    ["a counter that skips", "seq,a,b", (at) => `${3 * at + flag(at)},${pair(at)}`, ",9.9,9.9"],
    ["seconds since the start", "a,run,b", (at) => `${reading(at)},${3600 * at},${reading(at, 1)}`, "9.9,,9.9"],
    ["named flags", "a,a_QC,b,status", (at) => `${reading(at)},${flag(at)},${reading(at, 1)},0`, "9.9,,9.9,"],
    ["a flag named after its reading", "flow,flow_cd", (at) => `${reading(at)},A`, "9.9,"],
    ["unnamed flags", "", (at) => `${reading(at)},${flag(at)},${reading(at, 1)},0`, "9.9,,9.9,"],
    ["a station's id, which a new row shares", "station id,a,b", (at) => `7,${pair(at)}`, "7,9.9,9.9"],
    ["no checked reading", "a,a_QC", pair, "9.9,9.9"],
    ["a status before the readings", "status,a", (at) => `${flag(at)},${reading(at)}`, ",9.9"],
    ["a flag with a letter before its reading's name", "RR,QRR", (at) => `${reading(at)},${flag(at)}`, "9.9,"],
    ["no rain", "a,rain", (at) => `${reading(at)},${flag(at)}`, "9.9,10"],
    ["no unit", "a,light (cd/m2)", (at) => `${reading(at)},${flag(at)}`, "9.9,10"],
  ])("%s", async (_, names, spell, expected) => {
    const rows = [...(names ? [`time,${names}`] : []), ...body(spell)];
    expect(await cleaned(without(rows, 30))).toEqual(rows.with(30, `${rows[30].slice(0, 19)},${expected}`));
  });

  test("are explained, and overruled by flags", async () => {
    const rows = ["time,RECORD,a,b", ...body((at) => `${at},${pair(at)}`)];
    expect((await read(lines(...rows))).columns?.[1]).toEqual({
      name: "RECORD",
      role: "carried",
      reason: "counts the rows",
    });
    expect([
      await roles(rows),
      await roles(rows, { carry: ["b"] }),
      await roles(rows, { value: ["record", "a"] }),
    ]).toEqual(["tcvv", "tcvc", "tvvc"]);
    expect(await refusal(read(lines(...rows), { value: ["a"], carry: ["a"] }))).toMatch(/both --value and --carry/);
  });

  test("are found in each series, and between thousands points", async () => {
    const long = body(String).flatMap((row, at) =>
      [0, 1].map((site) => `${row.slice(0, 19)},s${site},${500 * site + at},${reading(at, site)}`),
    );
    expect(await roles(["time,site,tick,level", ...long])).toBe("tkcv");
    const german = body((at) => `1.${100 + at},${reading(at)}`).map((row) =>
      row.replaceAll(",", ";").replace(/\.(?=\d$)/, ","),
    );
    expect(await roles(["time;tick;level", ...german])).toBe("tcv");
  });

  test("do not include a state that has holes of its own", async () => {
    expect(await roles(["time,a,pump state", ...body((at) => `${reading(at)},${at % 7 ? flag(at) : ""}`)])).toBe("tvv");
  });

  test("do not include the quality of a wine", async () => {
    expect(await roles(["acid,sugar,quality", ...range(60).map((at) => `${pair(at)},${5 + flag(at)}`)])).toBe("vvv");
  });
});

describe("a tall header", () => {
  const names = "time,air,soil,wind,rain";
  const stamped = clock("2024-05-06", HOUR, 80).map((t, at) => `${iso(t)},${pair(at)},${pair(at + 500)}`);
  test.each<[string, string[]]>([
    ["a logger's", ["TOA5,Meadow,CR1000,1234,Std.32,met.CR1,5678,Hourly", names, "TS,,,m/s,", ",Avg,Avg,Smp,Tot"]],
    ["formats", ["# a gauge", "#", names, "20d,14n,14n,10s,10s"]],
    [
      "statistics",
      [names, "unit,C,C,m/s,mm", "min,15.1,15.2,15.3,15.4", "max,25.1,25.2,25.3,25.4", "count,80,80,80,80"],
    ],
    ["heights", [names, ",2,-0.1,10,1", ""]],
    ["metadata with its own names", ["Source,Place,Latitude,Longitude,Height", "model,77,52.5,13.4,38", names]],
    ["a long note", [`DESIGN,${range(40)}`, "PERIODS,6,Summer,Extreme,Typical,Winter,Spring,Autumn,1", names]],
    ["a note below the names", [names, "checked by hand"]],
  ])("%s", async (_, head) => {
    const dataset = await read(lines(...head, ...stamped));
    expect([dataset.shape, range(4).map((at) => dataset.axes[1].label?.(at)), dataset.warnings]).toEqual([
      [80, 4],
      names.split(",").slice(1),
      [],
    ]);
    expect(await cleaned([...head, ...stamped])).toEqual([...head, ...stamped]);
  });

  test.each([0, 43])("of notes alone, with rows padded to %i fields", async (width) => {
    const notes = [
      "LOCATION,Town,-,XYZ,made up,0,50.1,8.2,1,110",
      `DESIGN,1,${range(40)},x`,
      "PERIODS,1,1,Data,Sunday,1/ 1,12/31",
    ];
    const body = clock("1999-01-01", HOUR, 80).map(
      (t, at) => `1999,1,${parts(t).d},${parts(t).h + 1},60,?9?9,${pair(at)}`,
    );
    const rows = [...notes, ...body].map((row) => row + ",".repeat(Math.max(0, width - row.split(",").length)));
    const dataset = await read(lines(...rows));
    expect(values(dataset)).toEqual(range(80).flatMap((at) => pair(at).split(",").map(Number)));
  });

  test("above a time in parts", async () => {
    const body = clock("2024-05-06", DAY, 80).map((t, at) => `${iso(t, 10).replaceAll("-", ",")},${pair(at)}`);
    const dataset = await read(lines("year,month,day,a,b", "-,-,-,1,10", "mean,,,20.5,20.4", ...body));
    expect(dataset.shape).toEqual([80, 2]);
  });
});

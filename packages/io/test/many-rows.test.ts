// Rows are read and written in batches, which these tables outgrow.
import { expect, test } from "vitest";
import { encodeAnomalies } from "../src/anomalies.js";
import { read, values, write } from "./support.js";

const ROWS = 40_000;
const ODD = [1e-9, 3e20, -0.5, 0];
const numberAt = (n) => (n % 1000 < ODD.length ? ODD[n % 1000] : (n % 977) / 8);

test.each([
  ["\n", "\n"],
  ["\r\n", ""],
])("numbers replace the value columns alone, with the line end %j and the last %j", async (end, last) => {
  const lineOf = (row, a, b) => `r${row},${a},"note, ${row % 3}",${b}`;
  const tableOf = (at) =>
    ["id,a,note,b", ...Array.from({ length: ROWS }, (_, row) => lineOf(row, at(2 * row), at(2 * row + 1)))].join(end) +
    last;
  const given = (n) => (n % 4999 === 7 ? "" : n % 3001 === 5 ? " 2.5 " : (n % 89) + 0.5);
  const dataset = await read(tableOf(given), { index: ["id"], carry: ["note"] });
  expect(values(dataset).findIndex((value, n) => !Object.is(value, Number.parseFloat(`${given(n)}`)))).toBe(-1);
  const written = (await write(dataset, (_, n) => numberAt(n), "lowrank")).toString();
  expect(written.split("\n")).toEqual(tableOf(numberAt).split("\n"));
});

test("every anomaly gets its row, with its labels", () => {
  const cell = Float64Array.from({ length: ROWS }, (_, n) => 2 * n + 1);
  const axes = [{ name: "row" }, { name: "site", label: (index) => ["=a", "b,c", "d"][index] }];
  const dataset = { kind: "dense", axes, array: { data: new Float64Array(3 * ROWS), shape: [ROWS, 3] } };
  const anomalies = {
    cell,
    observed: cell.map(numberAt),
    expected: cell.map((n) => n),
    score: cell.map(() => Infinity),
  };
  const rows = Array.from(
    cell,
    (n) => `${Math.floor(n / 3)},${["'=a", '"b,c"', "d"][n % 3]},${numberAt(n)},${n},Infinity`,
  );
  expect(
    Buffer.concat([...encodeAnomalies(dataset, anomalies)])
      .toString()
      .split("\n"),
  ).toEqual(["row,site,observed,expected,score", ...rows, ""]);
});

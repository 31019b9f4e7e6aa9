// How fast tables are read and written, at two sizes, beside Papa Parse turning the same text into numbers.
// Usage: node benchmarks/dist/csv.js [MEGABYTES]
import { type Dataset, readDataset } from "@lowrank/io";
import Papa from "papaparse";

const START = Date.UTC(2000, 0, 1);
const stamp = (step: number): string => new Date(START + step * 600_000).toISOString().slice(0, 16).replace("T", " ");
const value = (row: number, column: number): number => 500 + 400 * Math.sin(row * 0.37 + column * column);
const isHole = (row: number, column: number): boolean => value(column, row) > 880;

function cells(row: number, width: number, spell: (value: number) => string): string[] {
  return Array.from({ length: width }, (_, column) => (isHole(row, column) ? "" : spell(value(row, column))));
}

const names = (width: number): string[] => Array.from({ length: width }, (_, column) => `sensor ${column}`);

/** Each gives the header for row -1, and nothing for a row that is lost. */
const TABLES: Record<string, (row: number) => string | undefined> = {
  "wide, 2 decimals": (row) =>
    (row < 0 ? ["time", ...names(100)] : [stamp(row), ...cells(row, 100, (x) => x.toFixed(2))]).join(),
  "wide, 17 digits": (row) => (row < 0 ? ["site", ...names(100)] : [`site ${row}`, ...cells(row, 100, String)]).join(),
  "narrow, decimal commas": (row) =>
    (row < 0 ? ["time", ...names(3)] : [stamp(row), ...cells(row, 3, (x) => x.toFixed(2).replace(".", ","))]).join(";"),
  "long, 200 sensors": (row) => {
    if (row < 0) return "sensor,time,flow";
    return isHole(row, 1)
      ? undefined
      : `sensor ${row % 200},${stamp(Math.floor(row / 200))},${value(row, 0).toFixed(3)}`;
  },
};

function generate(line: (row: number) => string | undefined, size: number): Buffer {
  const bytes = Buffer.alloc(size + 10_000);
  let length = 0;
  for (let row = -1; length < size; row++) {
    const text = line(row);
    if (text) length += bytes.write(`${text}\n`, length);
  }
  return bytes.subarray(0, length);
}

/** CPU time, with the collector's threads, since it varies less than the clock on a busy machine. */
async function seconds(job: () => unknown): Promise<number> {
  const start = process.cpuUsage();
  await job();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

async function writeCleaned(dataset: Dataset): Promise<void> {
  if (dataset.kind !== "dense") throw new Error("the table was not read as an array");
  const { data, shape } = dataset.array;
  for (const _ of await dataset.files("cleaned")[0].encode({ data: data.map((cell) => cell || 123.456), shape }));
}

const megabytes = Number(process.argv[2] ?? 100);
const rows: Record<string, Record<string, number>> = {};
for (const [name, line] of Object.entries(TABLES)) {
  const [small, large] = [0.1, 1].map((share) => generate(line, share * megabytes * 1e6));
  await readDataset("table.csv", small);
  const smallSeconds = await seconds(() => readDataset("table.csv", small));
  let dataset!: Dataset;
  const readSeconds = await seconds(async () => {
    dataset = await readDataset("table.csv", large);
  });
  const writeSeconds = await seconds(() => writeCleaned(dataset));
  const peerSeconds = await seconds(() => Papa.parse(large.toString(), { dynamicTyping: true, step: () => {} }));
  rows[name] = {
    "read MB/s": Math.round(megabytes / readSeconds),
    "time for 10 x the size": Number((readSeconds / smallSeconds).toFixed(1)),
    "write MB/s": Math.round(megabytes / writeSeconds),
    "Papa Parse MB/s": Math.round(megabytes / peerSeconds),
  };
}
console.table(rows);

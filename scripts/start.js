// `npm start` cleans a table and a picture, and `npm start -- FILE [FLAGS]` cleans that file.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { decode, encode } from "fast-png";
import { main } from "../apps/cli/dist/index.js";

const root = fileURLToPath(new URL("..", import.meta.url));
// npm runs scripts in the package's folder, but paths are meant from where the user stands.
process.chdir(process.env.INIT_CWD ?? process.cwd());

/** A folder for the results that is not taken, so that a second run neither fails nor replaces anything. */
function freeFolder(file) {
  const name = join(root, "results", basename(file).replace(/(?<=.)\.[^.]+(\.gz)?$/, ""));
  let folder = name;
  for (let run = 2; existsSync(folder); run++) folder = `${name}-${run}`;
  return folder;
}

/** Gives the same whole numbers on every run (Park and Miller's generator). */
function generator() {
  let state = 1;
  return () => {
    state = (state * 48271) % 2147483647;
    return state;
  };
}

/** What goes wrong in the example: the station, the column, the first and last day, and what is then written. */
const FAULTS = [
  ["New York", "temp_max", "2013-09-02", "2013-09-22", (celsius) => (1.8 * celsius + 32).toFixed(1)],
  ["Seattle", "temp_min", "2014-07-07", "2014-08-03", () => "0.0"],
  ["Seattle", "temp_max", "2012-11-20", "2012-11-20", (celsius) => (10 * celsius).toFixed(1)],
  ["New York", "wind", "2015-02-01", "2015-02-09", () => "-9999"],
];

/** Real readings with some faults and holes put in, the same ones on every run. */
function writeTable(folder) {
  const table = readFileSync(join(root, "node_modules/vega-datasets/data/weather.csv"), "utf8");
  const [header, ...rows] = table
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(",").slice(0, -1));
  const next = generator();
  const damaged = rows.map(([station, day, ...cells]) => [
    station,
    day,
    ...cells.map((cell, n) => {
      const fault = FAULTS.find(
        ([where, column, first, last]) => where === station && column === header[n + 2] && first <= day && day <= last,
      );
      return next() % 20 === 0 ? "" : fault ? fault[4](Number(cell)) : cell;
    }),
  ]);
  const path = join(folder, "weather.csv");
  mkdirSync(folder, { recursive: true });
  writeFileSync(path, [header, ...damaged].map((row) => `${row.join(",")}\n`).join(""));
  console.log("The first example is four years of weather in Seattle and New York (NOAA, from vega-datasets).");
  console.log(
    "We removed a twentieth of its cells, and put in three weeks of Fahrenheit, a dead thermometer, a slip and some -9999.\n",
  );
  return path;
}

/** Corrupts a photograph, cleans it, and sets the two side by side. Returns the exit code. */
async function restorePicture(folder) {
  const { width, height, data } = decode(readFileSync(join(root, "scripts/cat.png")));
  const next = generator();
  for (let pixel = 0; pixel < width * height; pixel++)
    if (next() % 10 < 3) data.set([next() % 256, next() % 256, next() % 256], 3 * pixel);
  const [input, output] = ["cat.png", "before-and-after.png"].map((name) => join(folder, name));
  mkdirSync(folder, { recursive: true });
  writeFileSync(input, encode({ width, height, data, channels: 3 }));
  console.log(
    "\nThe second example is a photograph (Stefan van der Walt, CC0). We gave 30% of its pixels random colours.\n",
  );
  const code = await main(["clean", input, "--out", folder]);
  if (code) return code;

  const [line, both] = [3 * width, new Uint8Array(2 * data.length)];
  for (const [side, half] of [data, decode(readFileSync(join(folder, "cleaned.png"))).data].entries())
    for (let row = 0; row < height; row++)
      both.set(half.subarray(row * line, (row + 1) * line), (2 * row + side) * line);
  writeFileSync(output, encode({ width: 2 * width, height, data: both, channels: 3 }));
  console.log(`Before and after: ${output}`);
  return 0;
}

async function runExamples() {
  const folder = freeFolder("example");
  return (await main(["clean", writeTable(folder), "--out", folder])) || restorePicture(join(folder, "picture"));
}

function commandLine(args) {
  // A command such as `inspect` is passed on as it is.
  if (/^[a-z]+$/.test(args[0]) && !existsSync(args[0])) return args;
  // The last --out wins, so the user's own still does.
  return ["clean", "--out", freeFolder(args.find(existsSync) ?? args[0]), ...args];
}

const args = process.argv.slice(2);
process.exitCode = await (args.length === 0 ? runExamples() : main(commandLine(args)));

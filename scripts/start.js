// `npm start` cleans an example, and `npm start -- FILE [FLAGS]` cleans that file.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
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

/** What goes wrong in the example: the station, the column, the first and last day, and what is then written. */
const FAULTS = [
  ["New York", "temp_max", "2013-09-02", "2013-09-22", (celsius) => (1.8 * celsius + 32).toFixed(1)],
  ["Seattle", "temp_min", "2014-07-07", "2014-08-03", () => "0.0"],
  ["Seattle", "temp_max", "2012-11-20", "2012-11-20", (celsius) => (10 * celsius).toFixed(1)],
  ["New York", "wind", "2015-02-01", "2015-02-09", () => "-9999"],
];

/** Real readings with some faults and holes put in, the same ones on every run. */
function writeExample(folder) {
  const table = readFileSync(join(root, "node_modules/vega-datasets/data/weather.csv"), "utf8");
  const [header, ...rows] = table
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(",").slice(0, -1));
  let state = 1;
  const damaged = rows.map(([station, day, ...cells]) => [
    station,
    day,
    ...cells.map((cell, n) => {
      state = (state * 48271) % 2147483647;
      const fault = FAULTS.find(
        ([where, column, first, last]) => where === station && column === header[n + 2] && first <= day && day <= last,
      );
      return state % 20 === 0 ? "" : fault ? fault[4](Number(cell)) : cell;
    }),
  ]);
  const path = join(folder, "weather.csv");
  mkdirSync(folder, { recursive: true });
  writeFileSync(path, [header, ...damaged].map((row) => `${row.join(",")}\n`).join(""));
  console.log("The example is four years of weather in Seattle and New York (NOAA, from vega-datasets). We removed a");
  console.log(
    "twentieth of its cells, and put in three weeks of Fahrenheit, a dead thermometer, a slip and some -9999.\n",
  );
  return path;
}

function commandLine(args) {
  if (args.length === 0) {
    const folder = freeFolder("example");
    return ["clean", writeExample(folder), "--out", folder];
  }
  // A command such as `inspect` is passed on as it is.
  if (/^[a-z]+$/.test(args[0]) && !existsSync(args[0])) return args;
  // The last --out wins, so the user's own still does.
  return ["clean", "--out", freeFolder(args.find(existsSync) ?? args[0]), ...args];
}

process.exitCode = await main(commandLine(process.argv.slice(2)));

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

/** A real table with some cells removed and a few mistyped, the same ones on every run. */
function writeExample(folder) {
  const table = readFileSync(join(root, "node_modules/vega-datasets/data/us-employment.csv"), "utf8");
  let state = 1;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const damage = (cell) => {
    const draw = random();
    return draw < 0.1 ? "" : draw < 0.103 ? String(Math.round(10 * cell)) : cell;
  };
  const [header, ...rows] = table
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  const damaged = rows.map(([month, ...cells]) => [month, ...cells.map(damage)]);
  const path = join(folder, "input.csv");
  mkdirSync(folder, { recursive: true });
  writeFileSync(path, [header, ...damaged].map((row) => `${row.join(",")}\n`).join(""));
  console.log("The example is US employment by month and industry (Bureau of Labor Statistics, from vega-datasets),");
  console.log("with a tenth of its cells removed and a few made ten times too large.\n");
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

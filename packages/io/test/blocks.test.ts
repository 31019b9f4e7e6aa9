import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { shareOf, tile } from "@lowrank/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/scratch.js";
import { appendRun, BlockFiles, mergeRuns, openLargeArray } from "../src/blocks.js";
import { openDataset } from "../src/node.js";

const folder = scratchFolder();
const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
const SHAPE = [7, 5, 4];

function cellsOf({ start, shape }) {
  const [rows, columns, layers] = shape.map((length, axis) => Array.from({ length }, (_, n) => start[axis] + n));
  return rows.flatMap((i) => columns.flatMap((j) => layers.map((k) => 100 * i + 10 * j + k || Number.NaN)));
}
const whole = cellsOf({ start: [0, 0, 0], shape: SHAPE });

test.each(["blosc-v2.zarr", "sharded-v3.zarr", "chunked.nc", "column-major.npy"])(
  "%s is read whole, and read and written in boxes by three processes",
  async (name) => {
    expect([...(await openDataset(fixture(name))).array.data]).toEqual(whole);
    const array = await openLargeArray(fixture(name));
    if (!name.endsWith(".npy")) expect([array.axes[0].kind, array.axes[1].label(3)]).toEqual(["time", "1.5"]);
    const filesOf = () => new BlockFiles(array, folder, ["cleaned"], { missing: [321] });
    filesOf().create();
    for (const index of [2, 0, 1]) {
      const [files, share] = [filesOf(), shareOf(SHAPE, { index, size: 3 })];
      await files.open(share);
      for (const box of tile(share, [2, 2, 3])) {
        const values = files.read(box);
        expect([...values]).toEqual(cellsOf(box).map((value) => (value === 321 ? Number.NaN : value)));
        files.write({ box, cleaned: values.map((value) => value || -1) });
      }
      files.close();
    }
    const cleaned = await openDataset(join(folder, "cleaned.npy"));
    expect([...cleaned.array.data]).toEqual(whole.map((value) => (value === 321 ? -1 : value || -1)));
  },
);

test("formats that cannot be read in boxes are left to the other readers", async () => {
  for (const name of ["complex.npy", "v7.mat", "table.xlsx"])
    expect(await openLargeArray(fixture(name))).toBeUndefined();
});

test("runs of anomalies merge into one list, worst first", () => {
  let made = 0;
  const worstFirst = (a, b) => b.score - a.score || a.cell - b.cell;
  const property = fc.property(
    fc.array(fc.integer({ min: 0, max: 9000 }), { minLength: 2, maxLength: 6 }),
    (lengths) => {
      const paths = [0, 1].map(() => join(folder, `runs-${made++}`));
      const all = lengths.flatMap((length, run) => {
        const rows = Array.from({ length }, (_, n) => ({ cell: 10 * n + run, score: (n * 7919) % 500 })).sort(
          worstFirst,
        );
        const [cell, score] = ["cell", "score"].map((name) => Float64Array.from(rows, (row) => row[name]));
        appendRun(paths[run % 2], { cell, score, observed: cell, expected: score });
        return rows;
      });
      const merged = [...mergeRuns(paths)].flatMap(({ observed }) => [...observed]);
      return (
        merged.join() ===
        all
          .sort(worstFirst)
          .map(({ cell }) => cell)
          .join()
      );
    },
  );
  fc.assert(property, { seed: 1, numRuns: 15 });
});

import { execFile, spawn } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { decodeNpz, encodeNpz } from "@lowrank/io";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { describeInBrowser, serve } from "../../../test/support/browser.js";
import { ROOT, scratchFolder } from "../../../test/support/scratch.js";
import { FLAGS } from "../playground/flags.js";
import { METHODS } from "../reference/examples.js";

const site = scratchFolder();
const [DOCS, VITEPRESS] = [join(ROOT, "apps/docs"), "node_modules/vitepress/bin/vitepress.js"];

beforeAll(async () => {
  const options = { cwd: DOCS, env: { ...process.env, NODE_ENV: "production" } };
  const node = (...args) => promisify(execFile)(process.execPath, args, options);
  await node("reference/main.js");
  await node(VITEPRESS, "build", "--outDir", site);
}, 400_000);

test("the API reference leads with the main calls, and has each method as a function with options and an example", () => {
  const page = (name) => readFileSync(join(DOCS, "api", name), "utf8");
  expect(page("index.md").match(/^### (\w+)/m)[1]).toBe("clean");
  expect(readFileSync(join(site, "api/backend-wasm.html"), "utf8")).toMatch(/wasmBackend.*The default backend/s);
  const sections = readdirSync(join(DOCS, "api")).flatMap((name) => page(name).split(/^### /m));
  const fitting = sections.filter((text) => /^<code>\w+\(.*\): Promise&#60;\[\w*Fit\]/m.test(text));
  expect(fitting.map((text) => text.match(/\w+/)[0]).sort()).toEqual(Object.keys(METHODS).sort());
  for (const text of fitting) expect(text).toMatch(/^import .*^- \*\*iterations\?[^\n]* by default/ms);
});

test("the playground has a field for each flag that a message of the library names", () => {
  const sources = ["core", "io"].flatMap((name) => {
    const folder = join(ROOT, "packages", name, "src");
    const files = readdirSync(folder, { recursive: true }).filter((file) => /^(?!generated).*\.ts$/.test(file));
    return files.map((file) => readFileSync(join(folder, file), "utf8"));
  });
  const named = new Set(sources.flatMap((source) => source.match(/(?<=[ `"]--)[a-z][a-z-]+/g) ?? []));
  // Those have controls of their own, or are named only for what the command was given.
  const others = ["at", "events", "json", "kind", "mask", "schema"];
  expect([...named].filter((flag) => !(flag in FLAGS) && !others.includes(flag))).toEqual([]);
});

const file = (name, content) => ({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });

/** A table of rank 1, with other text in some cells of its column `c`, by row. */
function timesTable(name, cells = {}) {
  const row = (i) => [`site ${i}`, ...[2, 3, 4, 5, 6, 7].map((j) => (j === 4 && cells[i]) || (i + 1) * j)];
  return file(name, ["site,a,b,c,d,e,f", ...Array.from({ length: 30 }, (_, i) => row(i))].join("\n"));
}

/** A square BMP of 24 bits. `colourAt` gives blue, green and red. */
function bitmap(name, side, colourAt) {
  const header = Buffer.alloc(54);
  header.write("BM");
  const fields = { 2: 54 + 3 * side * side, 10: 54, 14: 40, 18: side, 22: -side, 26: 1 + (24 << 16) };
  for (const [at, value] of Object.entries(fields)) header.writeInt32LE(value, Number(at));
  const pixels = Array.from({ length: side * side }, (_, n) => colourAt(Math.floor(n / side), n % side));
  return file(name, Buffer.concat([header, Buffer.from(pixels.flat())]));
}

describeInBrowser("the playground", (open) => {
  async function playground(address?, context?) {
    const page = await open(`${address ?? (await serve(site))}playground/`, context);
    const status = (text) => page.locator("#status", { hasText: text }).textContent({ timeout: 100_000 });
    const press = (name) => page.getByRole("button", { name, exact: true }).click();
    const report = page.frameLocator("iframe");
    await status("sensors.csv");
    return {
      page,
      status,
      press,
      report,
      async choose(chosen) {
        await page.getByLabel("Open your file").setInputFiles(chosen);
        return status(chosen.name);
      },
      async clean() {
        await press("Clean");
        return status("It took");
      },
      async download(name) {
        const saving = page.waitForEvent("download");
        await page.getByRole("link", { name, exact: true }).click();
        return readFileSync(await (await saving).path());
      },
      /** Browsers draw a sandboxed frame only once it is in view. */
      async inReport(name) {
        await page.locator("iframe").scrollIntoViewIfNeeded();
        await report.getByRole("button", { name: "Apply review" }).waitFor();
        await report.getByRole("button", { name, exact: true }).press("Enter");
      },
    };
  }
  const columnC = (table, row) => Number(String(table).split("\n")[row + 1].split(",")[3]);

  test.each([
    [false, /1 thread/],
    [true, /CPU/],
  ])("recovers an example, with isolation %s", async (isolated, device) => {
    const { page, clean, report } = await playground(await serve(site, { isolated }));
    await page.getByLabel("Example").selectOption("Tensor of rank 4");
    await page.getByLabel("Noise").fill("0");
    const message = await clean();
    expect(message).toMatch(device);
    expect(Number(message.match(/is (\S+)% off/)[1])).toBeLessThan(0.1);
    expect(await page.getAttribute("#misfit", "d")).toMatch(/^M.*L/);
    await page.locator("iframe").scrollIntoViewIfNeeded();
    await report.locator("#heatmaps svg image").first().waitFor();
  });

  test("finds the three dyes in the spectra", async () => {
    const { page, status, press, report, download } = await playground();
    await page.getByLabel("Example").selectOption("Spectra to decompose");
    await press("Decompose");
    expect(await status("It took")).toContain("cp model of rank 3.");
    const { data, shape } = (await decodeNpz(await download("factors.npz"))).factor_1;
    const heights = (dye) => Array.from({ length: shape[0] }, (_, row) => Math.abs(data[3 * row + dye]));
    expect([0, 1, 2].map((dye) => heights(dye).indexOf(Math.max(...heights(dye)))).sort()).toEqual([14, 23, 32]);
    await report.getByRole("heading", { name: "Factors" }).waitFor();
  });

  test("cancels a run, then cleans a dropped file as the flags say", async () => {
    const { page, status, press, clean, download } = await playground();
    await page.getByLabel("Backend").selectOption("js");
    await press("Clean");
    await press("Cancel");
    await status("Cancelled");
    const dataTransfer = await page.evaluateHandle(
      (text) => {
        const dropped = new DataTransfer();
        dropped.items.add(new File([text], "mine.csv"));
        return dropped;
      },
      String(timesTable("", { 2: "7.5" }).buffer),
    );
    await page.dispatchEvent("h1", "drop", { dataTransfer });
    await status("mine.csv");
    await page.getByText("Mask, review and flags").click();
    await page.getByLabel("--missing", { exact: true }).fill("7.5");
    await page.getByLabel("--sensitivity").fill("0");
    await clean();
    expect(columnC(await download("cleaned.csv"), 2)).toBeCloseTo(12);
  });

  test("applies a review with one press, and not to the next file", async () => {
    const { page, status, choose, clean, download, inReport } = await playground();
    await choose(timesTable("first.csv", { 7: 5000 }));
    await clean();
    await inReport("Remove");
    await inReport("Apply review");
    await status("Removed 1 reading");
    expect(String(await download("cleaned.csv"))).toContain("site 7,16,24,,40");

    await choose(timesTable("second.csv"));
    expect(await clean()).toMatch(/^Nothing was changed/);
    expect(columnC(await download("cleaned.csv"), 7)).toBe(32);
    expect(await page.getByRole("link", { name: "review.csv" }).count()).toBe(0);
  });

  test("keeps a result and its review through Back and a reload, and asks before it drops them", async () => {
    const { page, status, press, report, choose, clean, download, inReport } = await playground();
    await choose(timesTable("mine.csv", { 7: 5000 }));
    await clean();
    await inReport("Keep");
    page.on("dialog", (dialog) => (dialog.type() === "confirm" ? dialog.dismiss() : dialog.accept()));
    const visitGuide = async () => {
      await page.getByRole("link", { name: "Guide", exact: true }).click();
      await page.waitForURL(/guide/);
      // VitePress marks its outline a frame after a page opens, and again 100 ms after it scrolls. It throws if the page has gone.
      await page.locator(".VPDocAsideOutline").waitFor({ state: "attached" });
      await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done, 300))));
      await page.goBack();
    };
    for (const leave of [visitGuide, () => page.reload(), () => press("Forget this result")]) {
      await leave();
      await status("replaced 1 cell");
      await report.getByText("1 change, not applied yet").waitFor();
    }
    await inReport("Apply review");
    await status("Nothing was changed");
    expect(columnC(await download("cleaned.csv"), 7)).toBe(5000);
    await press("Forget this result");
    await status("sensors.csv");
    await page.reload();
    await status("sensors.csv");
  });

  test("follows a corrected schema, and says what is wrong with one, on a dark phone", async () => {
    const phone = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true, colorScheme: "dark" };
    const { page, status, report, choose, clean, download } = await playground(undefined, phone);
    const markup = "<img src=x>{{ 1 + 1 }}";
    await choose(file("mine.csv", String(timesTable("", { 3: " " }).buffer).replace(",f\n", `,${markup}\n`)));
    await page.getByText("Schema: taken for").tap();
    const field = (name) => page.locator(".field").filter({ has: page.getByText(name, { exact: true }) });
    await field("c").getByLabel("Fill").uncheck();
    await field(markup).getByLabel("Role").selectOption("carried");
    for (const [label, value] of [
      ["Minimum", "70"],
      ["Maximum", "58"],
    ]) {
      await field("a").getByLabel(label).fill(value);
      await field("a").getByLabel(label).blur();
    }
    expect(await status("minimum")).toContain("constraints");
    await field("a").getByLabel("Minimum").clear();
    await clean();
    const cleaned = await download("cleaned.csv");
    expect(String(cleaned)).toMatch(/site 3,8,12, ?,20.*site 29,58/s);
    expect(JSON.parse(await download("schema.json")).fields).toContainEqual({ name: markup, role: "carried" });
    expect(await page.evaluate(() => [document.documentElement.scrollWidth, document.images.length])).toEqual([390, 0]);
    await page.locator("iframe").scrollIntoViewIfNeeded();
    expect(await report.locator("#table tbody tr").count()).toBe(5);
    await page.emulateMedia({ colorScheme: "light" });
    await expect.poll(() => report.locator("html").evaluate(({ style }) => style.colorScheme)).toBe("light");
  });

  test("cleans every variable of a file, each with its own report", async () => {
    const { page, report, choose, clean, download } = await playground();
    const array = (hole) => ({
      data: Float64Array.from({ length: 120 }, (_, n) =>
        n === hole ? Number.NaN : (1 + (n % 6)) * (1 + Math.floor(n / 6)),
      ),
      shape: [20, 6],
    });
    await choose(file("two.npz", Buffer.concat([...(await encodeNpz({ north: array(7), south: array(14) }))])));
    expect(await clean()).toMatch(/^Filled 2 holes/);
    await page.getByLabel("Sheet").selectOption("south");
    await report.getByRole("heading", { name: "two.npz: south" }).waitFor();
    const { north, south } = await decodeNpz(await download("cleaned.npz"));
    expect([north.data[7], south.data[14]].map(Math.round)).toEqual([4, 9]);
  });

  test("reads a BMP with a mask, and previews it in colour", async () => {
    const { page, status, choose, clean } = await playground();
    await choose(bitmap("wall.bmp", 32, (row, column) => [20, 100 + row, 200 + column]));
    await page.getByText("Mask, review and flags").click();
    const mask = bitmap("mask.bmp", 32, (row, column) => Array(3).fill(row === 9 && column === 5 ? 255 : 0));
    await page.getByLabel("Add a mask").setInputFiles(mask);
    await status("wall.bmp");
    expect(await clean()).toMatch(/^Filled 3 holes/);
    const pixels = (name) =>
      page.getByRole("img", { name }).evaluate((canvas) => [...canvas.getContext("2d").getImageData(4, 9, 2, 1).data]);
    expect(await pixels("Input")).toEqual([204, 109, 20, 255, 230, 159, 0, 255]);
    expect(await pixels("Result")).toEqual([204, 109, 20, 255, 205, 109, 20, 255]);
  });

  test("says what is wrong with a file, and claims nothing of a shopping list", async () => {
    const { choose, clean } = await playground();
    expect(await choose(file("empty.npy", ""))).toMatch(/is empty/);
    expect(await choose(file("clip.mp4", "x"))).toMatch(/needs FFmpeg, so give it to the command/);
    expect(await choose(file("torn.webp", "x"))).toMatch(/cannot decode it/);
    await choose(file("shopping.csv", "item,count,price\nmilk,2,1.2\neggs,12,3.5\nbread,1,2\n"));
    expect(await clean()).toMatch(/^Nothing was changed\. There are too few numbers/);
  });

  test("times the backends", async () => {
    const page = await open(`${await serve(site)}playground/benchmark.html`);
    await page.getByLabel("Algorithms").selectOption("Hankel");
    await page.getByRole("button", { name: "Measure" }).click();
    await page.getByText("Done.").waitFor({ timeout: 100_000 });
    expect(await page.innerText(".timings table")).toMatch(/Hankel completion\s+4000\s+js 64\s+\d+.*wasm 64/s);
  });

  test("under the development server, the first PNG, Parquet or NetCDF file and WebGPU reload nothing", async () => {
    const server = spawn(process.execPath, [VITEPRESS, "dev", "--force", "--host", "127.0.0.1"], {
      cwd: DOCS,
      env: { ...process.env, NO_COLOR: "1", NODE_ENV: "development" },
    });
    onTestFinished(() => void server.kill());
    const address = await new Promise((resolve) =>
      server.stdout.on("data", (text) => /http:\S+/.test(text) && resolve(String(text).match(/http:\S+/)[0])),
    );
    const { page, choose, press, status } = await playground(address);
    let reloads = 0;
    page.on("load", () => reloads++);
    for (const name of ["palette-blue-is-clear.png", "table.parquet", "chunked.nc"])
      expect(await choose(file(name, readFileSync(join(ROOT, "packages/io/test/fixtures", name))))).toMatch(
        /\d x \d|sheets/,
      );
    await choose(file("tiny.csv", "1,2,3\n2,,6\n3,6,9\n"));
    await page.getByLabel("Backend").selectOption("webgpu");
    await press("Clean");
    await status(/Iteration|on webgpu/);
    expect(reloads).toBe(0);
  });
});

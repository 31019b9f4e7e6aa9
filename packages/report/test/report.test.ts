import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { jsBackend } from "@lowrank/backend-js";
import { clean, communities } from "@lowrank/core";
import { readReview } from "@lowrank/io";
import fc from "fast-check";
import { expect, test } from "vitest";
import { describeInBrowser } from "../../../test/support/browser.js";
import { scratchFolder } from "../../../test/support/scratch.js";
import { columnOf, probes, tableOf, withFault } from "../../core/test/sensors.js";
import { renderCommunitiesReport, renderReport } from "../src/index.js";
import { plantedResult } from "./planted.js";

const payloadOf = (page) => JSON.parse(page.match(/id="payload">(.*?)<\/script>/s)[1]);
const floats = (text) => new Float32Array(new Uint8Array(Buffer.from(text, "base64")).buffer);
const MARKUP = `</script><!--<img src=x onerror="alert(1)">`;

test("holds no label as markup, not even in its data", () => {
  const { input, result } = plantedResult([20, 10]);
  const page = renderReport(input, result, { axes: [{ label: () => MARKUP }, {}] });
  expect(page).not.toContain("<img src=x");
  expect(JSON.stringify(payloadOf(page))).toContain("<img src=x");
});

test("embeds the cells that it says it does, the worst anomaly among them", () => {
  const shapes = fc.array(fc.integer({ min: 1, max: 9 }), { maxLength: 3 }).chain((shape) => {
    const withLongAxis = (axis) => shape.toSpliced(axis, 0, 1700);
    return fc.nat(shape.length).map(withLongAxis);
  });
  const property = fc.property(shapes, (shape) => {
    const { input, result } = plantedResult(shape, { outliers: 0.01 });
    const {
      cells: { overview },
      events,
    } = payloadOf(renderReport(input, result));
    const cells = overview.positions.reduce(
      (starts, along, axis) => starts.flatMap((start) => along.map((index) => start * shape[axis] + index)),
      [0],
    );
    const cleaned = floats(overview.cleaned);
    expect(cells.every((cell, n) => cleaned[n] === Math.fround(result.cleaned.data[cell]))).toBe(true);
    expect(cells).toContain(result.anomalies.cell[0]);
    expect(events.listed[0].first.reduce((cell, index, axis) => cell * shape[axis] + index)).toBe(
      result.anomalies.cell[0],
    );
  });
  fc.assert(property, { seed: 1, numRuns: 15 });
});

test.each([
  [[1500, 1500], {}, undefined],
  [[300_000, 4], { bounds: true }, undefined],
  [[12, 12, 12, 12, 12, 5], {}, undefined],
  [[30, 200, 200, 3], {}, "background"],
])("stays under 5 MB for %j with every cell flagged and long labels", (shape, options, view) => {
  const { input, result } = plantedResult(shape, { ...options, holes: 0, outliers: 1 });
  const axes = shape.map(() => ({ label: (index) => `${index}${"測".repeat(200)}` }));
  expect(Buffer.byteLength(renderReport(input, result, { axes, view }))).toBeLessThan(5e6);
});

const folder = scratchFolder();

describeInBrowser("the report in Chromium", (open) => {
  let count = 0;
  const show = async ({ input, result }, options?, context?) => {
    const path = join(folder, `${count++}.html`);
    writeFileSync(path, renderReport(input, result, options));
    const page = await open(pathToFileURL(path).href, context);
    await page.locator("#convergence svg").waitFor();
    return page;
  };
  const picture = (page) => page.locator("#heatmaps svg image").first().getAttribute("href");

  test("gives the verdict, and works by keyboard", async () => {
    const planted = plantedResult([20, 60, 7], { bounds: true });
    const axes = [{ name: "sensor", label: (n) => `S${n}` }, { name: "hour" }, { name: "day" }];
    const page = await show(planted, { axes, command: "lowrank clean flow.npy" });
    const { holesFilled, cellsFlagged } = planted.result.summary;
    const verdict = new RegExp(`Filled ${holesFilled} holes.*replaced ${cellsFlagged} cells.*0\\.25.*1\\.5`, "s");
    expect(await page.innerText("#verdict")).toMatch(verdict);
    expect(await page.innerText("#run")).toContain("lowrank clean flow.npy");

    const before = await picture(page);
    await page.getByRole("slider", { name: "day" }).press("End");
    await page.getByRole("slider", { name: "day" }).press("ArrowLeft");
    expect(await picture(page)).not.toBe(before);

    await page.getByRole("button", { name: "Show event 9", exact: true }).press("Enter");
    const cell = planted.result.anomalies.cell[8];
    expect(await page.getByRole("combobox", { name: "Series" }).inputValue()).toBe(
      `S${Math.floor(cell / 420)}/${cell % 7}`,
    );
    expect(await page.getAttribute("#series svg", "aria-label")).toMatch(/[1-9]\d* were replaced/);
  });

  test("shows an event in its series, zooms, and saves a review that overrules it", async () => {
    const dead = withFault(probes(4), 3, [300, 348], () => 0);
    const { array, axes } = tableOf(dead, { names: ["a", "b", "c", '=1+"d"'] });
    const options = { backend: jsBackend(), axes, model: "tucker", rank: 2 };
    const page = await show({ input: array, result: await clean(array, options) }, { axes });
    expect(await page.innerText("#table tbody tr:last-child")).toMatch(/^=1\+"d"\s+0\s+48\s+0\s.*\+\d/s);
    const shown = async () => Number.parseInt(await page.getAttribute("#series svg", "aria-label"), 10);
    expect(await shown()).toBe(600);
    await page.locator("#events td", { hasText: "stuck" }).click();
    expect(await page.getAttribute("#series svg", "aria-label")).toMatch(/^189 readings.* 48 were replaced/);
    const { x, y, width } = await page.locator("#series svg").boundingBox();
    await page.mouse.move(x + 0.5 * width, y + 100);
    await page.mouse.down();
    await page.mouse.move(x + 0.6 * width, y + 100);
    await page.mouse.up();
    expect(await shown()).toBeLessThan(25);
    for (const name of ["Zoom in", "Zoom in"]) await page.getByRole("button", { name }).click();
    expect(await shown()).toBe(8);

    await page.getByLabel("Action for event 1", { exact: true }).selectOption("kept");
    const saving = page.waitForEvent("download");
    await page.getByRole("button", { name: "Save review" }).click();
    const file = readFileSync(await (await saving).path());
    expect(String(file)).toContain(`"'=1+""d"""`);
    const events = await readReview("review.csv", file, array.shape, axes);
    expect(columnOf((await clean(array, { ...options, events })).cleaned, 3)).toEqual(dead[3]);
  });

  test("fits a phone, and keeps labels as text", async () => {
    const axes = [0, 1].map(() => ({ name: MARKUP, label: () => MARKUP, kind: "variable" }));
    const options = {
      axes,
      title: MARKUP,
      command: MARKUP,
      notes: [MARKUP],
      warnings: [{ code: "c", message: MARKUP }],
    };
    const page = await show(plantedResult([2000, 30]), options, { viewport: { width: 360, height: 700 } });
    expect(await page.innerText("h1")).toBe(MARKUP);
    expect(await page.innerText("#events tbody td")).toBe(MARKUP);
    expect(await page.locator("img").count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  test("scrubs through frames", async () => {
    const page = await show(plantedResult([40, 24, 32]), { view: "background" });
    const frame = () => page.getByRole("img", { name: "Input" }).evaluate((canvas) => canvas.toDataURL());
    const before = await frame();
    await page.getByRole("slider", { name: "Frame" }).press("Home");
    expect(await frame()).not.toBe(before);
  });

  test("draws degenerate results", async () => {
    for (const [shape, value] of [
      [[1, 1], 0],
      [[9], 7],
      [[3, 1, 2], Number.NaN],
      [[4, 5], 1e300],
    ]) {
      const planted = plantedResult(shape);
      for (const { data } of [planted.input, planted.result.cleaned]) data.fill(value);
      expect(await (await show(planted)).locator("#series svg").count()).toBe(1);
    }
  });

  test("draws communities as blocks of links", async () => {
    const clique = (name) =>
      [0, 1, 2, 3, 4, 5].flatMap((a, _, all) => all.slice(a + 1).map((b) => [name + a, name + b]));
    const hyperedges = [...clique(MARKUP), ...clique("b"), [`${MARKUP}0`, "b0"]];
    const report = renderCommunitiesReport(
      hyperedges,
      await communities(hyperedges, { backend: jsBackend(), communities: 2 }),
    );
    const { counts } = payloadOf(report).links;
    const across = counts.filter((_, cell) => cell < 72 && cell % 12 >= 6);
    expect([counts, across].map((some) => some.reduce((a, b) => a + b))).toEqual([2 * hyperedges.length, 1]);
    writeFileSync(join(folder, "communities.html"), report);
    const page = await open(pathToFileURL(join(folder, "communities.html")).href);
    await page.locator("#links svg image").first().waitFor();
    expect(await page.innerText("#communities")).toContain(`${MARKUP}0`);
  });

  test("names the cells of a coordinate list", async () => {
    const { input, result } = plantedResult([50], { holes: 0, outliers: 0.1 });
    const indices = [3, 7].map((step) => Int32Array.from(input.data, (_, n) => n * step));
    const page = await show({ input: { shape: [1e6, 1e6], indices, values: input.data }, result });
    const cell = result.anomalies.cell[0];
    expect(await page.innerText("#events tbody tr")).toMatch(new RegExp(`^${7 * cell}\\s+${3 * cell}\\s`));
  });
});

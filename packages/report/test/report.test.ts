import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { jsBackend } from "@lowrank/backend-js";
import { communities } from "@lowrank/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { describeInBrowser } from "../../../test/support/browser.js";
import { scratchFolder } from "../../../test/support/scratch.js";
import { renderCommunitiesReport, renderReport } from "../src/index.js";
import { decimalsOf, decodeBytes, pack, packLabels, unpack, unpackLabels } from "../src/packing.js";
import { NO_LEVEL, TOP_LEVEL } from "../src/payload.js";
import { opener, PHONE, plantedResult, seriesResult } from "./planted.js";

const payloadOf = (page) => JSON.parse(page.match(/id="payload">(.*?)<\/script>/s)[1]);
const MARKUP = `</script><!--<img src=x onerror="alert(1)">`;

test("holds no label as markup, not even in its data", () => {
  const { input, result } = plantedResult([20, 10]);
  const page = renderReport(input, result, { axes: [{ label: () => MARKUP }, {}] });
  expect(page).not.toContain("<img src=x");
  expect(unpackLabels(payloadOf(page).traces.labels)[7]).toBe(MARKUP);
});

test("packs numbers and labels without loss", () => {
  const decimal = fc.tuple(fc.integer(), fc.nat(6)).map(([digits, places]) => digits / 10 ** places);
  const numbers = fc.oneof(fc.array(fc.double()), fc.array(fc.oneof(decimal, fc.constantFrom(Number.NaN, Infinity))));
  const property = fc.property(numbers, fc.array(fc.string({ unit: "grapheme" })), (list, labels) => {
    const values = new Float64Array(list);
    const back = unpack(JSON.parse(JSON.stringify(pack(values, decimalsOf(values, Number)))));
    expect([...back].map(String)).toEqual(list.map(String));
    const packed = JSON.parse(new TextDecoder().decode(Buffer.from(JSON.stringify(packLabels(labels)))));
    expect(unpackLabels(packed)).toEqual(labels);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("embeds the readings of the worst event's series, along whichever axis", () => {
  const shapes = fc.array(fc.integer({ min: 1, max: 9 }), { maxLength: 3 }).chain((shape) => {
    const withLongAxis = (axis) => shape.toSpliced(axis, 0, 700);
    return fc.nat(shape.length).map(withLongAxis);
  });
  const property = fc.property(shapes, (shape) => {
    const { input, result } = plantedResult(shape, { outliers: 0.01 });
    const { traces, events } = payloadOf(renderReport(input, result));
    const cellOf = (indices) => indices.reduce((cell, index, axis) => cell * shape[axis] + index);
    const { first } = events.listed[0];
    expect(cellOf(first)).toBe(result.anomalies.cell[0]);
    const readings = new Float64Array(700).map((_, step) => input.data[cellOf(first.with(traces.axis, step))]);
    expect(unpack(traces.lines[0].readings)).toEqual(readings);
  });
  fc.assert(property, { seed: 1, numRuns: 15 });
});

test("a record too long for the page keeps every replaced cell", () => {
  const { input, result } = plantedResult([400_000, 3], { holes: 0, outliers: 0.001 });
  const { steps, lines } = payloadOf(renderReport(input, result)).traces;
  expect(unpack(steps).length).toBeLessThan(400_000);
  const replaced = lines.flatMap(({ status }) => [...decodeBytes(status)].filter((code) => code === 2));
  expect(replaced.length).toBe(result.summary.cellsFlagged);
});

test("a heatmap tells a hole in every other row from an outage", () => {
  const at = (isHole) => Array.from({ length: 4801 }, (_, step) => (isHole(step) ? Number.NaN : step % 7));
  const { input, result, axes } = seriesResult({ slow: at((n) => n % 2), out: at((n) => n >= 2100 && n < 2205) });
  const { heatmap } = payloadOf(renderReport(input, result, { axes }));
  const column = (layer, wanted) => [...decodeBytes(heatmap[layer])].filter((_, cell) => cell % 2 === wanted);
  expect(column("input", 0)).not.toContain(NO_LEVEL);
  for (const level of column("filled", 0)) expect(level / TOP_LEVEL).toBeCloseTo(0.5, 1);
  expect(column("input", 1).filter((level) => level === NO_LEVEL).length * heatmap.bin).toBe(105);
});

test.each([
  ["video", ["space", "space", "colour", "time"], { row: 0, column: 1, colour: 2, frames: [3] }],
  ["cube", ["band", "space", "space", "entity"], { row: 1, column: 2, frames: [0, 3] }],
  ["volume", ["space", "space", "space", "time"], { row: 0, column: 1, frames: [2, 3] }],
  ["series", ["space", "space", "field", "time"], undefined],
])("shows data of the kind %s by the roles of its axes", (kind, roles, expected) => {
  const { input, result } = plantedResult([5, 6, 3, 4]);
  const told = { ...result, summary: { ...result.summary, kind }, schema: { axes: roles.map((role) => ({ role })) } };
  expect(payloadOf(renderReport(input, told)).pictures?.axes).toEqual(expected);
});

test("gives no error that is a mean over different units", () => {
  const { input, result, axes } = seriesResult({ pressure: [1e5, 1e5, 1e5], ph: [7, 7, 7] });
  const verdict = () => renderReport(input, result, { axes }).match(/id="verdict">(.*?)<\/section>/s)[1];
  result.summary.holdoutError = 60.5;
  expect(verdict()).not.toContain("60.5");
  result.summary.series = [120, 0.01].map((holdoutError, n) => ({ name: axes[1].label(n), holdoutError }));
  expect(verdict()).toMatch(/0\.01<\/b> in ph and <b>120<\/b> in pressure/);
  expect(verdict()).not.toContain("60.5");
});

test.each([
  [[1500, 1500], {}, undefined],
  [[300_000, 4], { bounds: true }, undefined],
  [[12, 12, 12, 12, 12, 5], {}, undefined],
  [[30, 200, 200, 3], {}, "background"],
  [[900, 900, 3], {}, "picture"],
])("stays under 5 MB for %j with every cell flagged and long labels", (shape, options, view) => {
  const { input, result } = plantedResult(shape, { ...options, holes: 0, outliers: 1 });
  const axes = shape.map(() => ({ label: (index) => `${index}${"測".repeat(200)}` }));
  expect(Buffer.byteLength(renderReport(input, result, { axes, view }))).toBeLessThan(5e6);
});

const folder = scratchFolder();

describeInBrowser("the report in Chromium", (open) => {
  const show = opener(open, folder);

  test("gives the verdict, and moves through the heatmaps by keyboard", async () => {
    const planted = plantedResult([20, 60, 7], { bounds: true });
    const axes = [{ name: "sensor", label: (n) => `S${n}` }, { name: "hour" }, { name: "day" }];
    const page = await show(planted, { axes, command: "lowrank clean flow.npy" });
    const { holesFilled, cellsFlagged } = planted.result.summary;
    const verdict = new RegExp(`Filled ${holesFilled} holes.*replaced ${cellsFlagged} cells.*0\\.25.*1\\.5`, "s");
    expect(await page.innerText("#verdict")).toMatch(verdict);
    expect(await page.innerText("#run")).toContain("lowrank clean flow.npy");

    const picture = () => page.locator("#heatmaps svg image").first().getAttribute("href");
    const before = await picture();
    await page.getByRole("slider", { name: "day" }).press("End");
    await page.getByRole("slider", { name: "day" }).press("ArrowLeft");
    expect(await picture()).not.toBe(before);
    await page.getByRole("button", { name: "S4/2", exact: true }).press("Enter");
    expect(await page.getAttribute("#plot svg", "aria-label")).toMatch(/^S4\/2: 60 steps/);
  });

  test("fits a phone, and keeps labels as text", async () => {
    const axes = [0, 1].map(() => ({ name: MARKUP, label: () => MARKUP, kind: "variable" }));
    const texts = { title: MARKUP, command: MARKUP, rerun: MARKUP, notes: [MARKUP] };
    const page = await show(
      plantedResult([2000, 30]),
      { axes, ...texts, warnings: [{ code: "c", message: MARKUP }] },
      PHONE,
    );
    for (const where of ["h1", "#events b", "#selected b", "#rerun"]) expect(await page.innerText(where)).toBe(MARKUP);
    expect(await page.locator("img").count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });

  test("follows a dark theme", async () => {
    const page = await show(plantedResult([40, 5]), {}, { colorScheme: "dark" });
    const [paper, line] = await page.evaluate(() => [
      getComputedStyle(document.documentElement).backgroundColor,
      getComputedStyle(document.querySelector("#plot [aria-label=line]")).stroke,
    ]);
    expect(Number(paper.match(/\d+/))).toBeLessThan(50);
    expect(Number(line.match(/\d+/))).toBeGreaterThan(150);
  });

  /** The colour in the middle of a canvas. */
  const middle = (page, name) =>
    page.getByRole("img", { name, exact: true }).evaluate((canvas) => {
      const { data } = canvas.getContext("2d").getImageData(canvas.width / 2, canvas.height / 2, 1, 1);
      return [...data];
    });

  test.each([
    [60, /^Shown at \d+%\. Drag/],
    [1200, /one pixel in 2 each way/],
  ])("finds the one wrong pixel in a picture %i pixels wide", async (side, remark) => {
    const shape = [side, side, 3];
    const { result } = plantedResult([2, 2], { holes: 0, outliers: 0 });
    const [cleaned, status] = [new Uint8Array(3 * side * side).fill(90), new Uint8Array(3 * side * side)];
    const [data, cell] = [cleaned.slice(), 3 * (31 * side + 29)];
    [data[cell], status[cell]] = [255, 2];
    const event = { series: "", start: "31", end: "31", cells: 1, kind: "spike", action: "replaced", score: 9 };
    const events = [{ ...event, firstCell: cell, lastCell: cell }];
    Object.assign(result, { cleaned: { data: cleaned, shape }, status: { data: status, shape }, events });
    result.summary.kind = "picture";
    result.schema = { axes: ["space", "space", "colour"].map((role) => ({ role })) };
    const page = await show({ input: { data, shape }, result });
    expect(await page.getByText(remark).count()).toBe(1);
    await page.getByRole("option", { name: "Row 31, column 29" }).click();
    expect(await middle(page, "Before")).toEqual([255, 90, 90, 255]);
    expect(await middle(page, "After")).toEqual([90, 90, 90, 255]);
    await page.getByRole("img", { name: "After" }).hover();
    expect(await page.innerText("#readout")).toBe("Row 31, column 29: 90 90 90, was 255 90 90; replaced");
    await page.getByRole("button", { name: "Full size" }).click();
    expect(await page.getByText("Shown at 100%").count()).toBe(1);
  });

  test("plays a clip, and says which frames are left out", async () => {
    const page = await show(plantedResult([1002, 6, 8], { holes: 0 }), { view: "background" });
    const slider = page.getByRole("slider");
    const first = await middle(page, "Input");
    await page.getByRole("button", { name: "Play" }).click();
    await expect.poll(async () => Number(await slider.inputValue()), { timeout: 20_000 }).toBeGreaterThan(2);
    await page.getByRole("button", { name: "Pause" }).click();
    expect(await middle(page, "Input")).not.toEqual(first);
    await page.getByText("room for 1,000 of 1,002").click();
    const [, ...left] = (await page.innerText("#review details")).match(/from 0: (\d+), (\d+)\./).map(Number);
    await slider.fill(String(left[0]));
    expect(await slider.getAttribute("aria-valuetext")).toBe(String(left[0] + 1));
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
      expect(await (await show(planted)).locator("#plot svg").count()).toBeGreaterThan(0);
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
    expect(await page.innerText("#selected p")).toBe(`${7 * cell}, ${3 * cell}`);
  });
});

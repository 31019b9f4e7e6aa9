import { readFileSync } from "node:fs";
import { jsBackend } from "@lowrank/backend-js";
import { clean } from "@lowrank/core";
import { readReview } from "@lowrank/io";
import { expect, test } from "vitest";
import { describeInBrowser } from "../../../test/support/browser.js";
import { scratchFolder } from "../../../test/support/scratch.js";
import { columnOf, probes, tableOf, withFault } from "../../core/test/sensors.js";
import { opener, PHONE, seriesResult, timeAt } from "./planted.js";

const folder = scratchFolder();

const wave = (length, level, size, period = 9) =>
  Array.from({ length }, (_, step) => Number((level + size * Math.sin(step / period)).toFixed(1)));

const weather = () =>
  seriesResult({ air: wave(400, 20, 10), wind: wave(400, 5, 2, 2.3), soil: wave(400, 12, 3) }, [
    { series: "air", from: 200, to: 209, reads: 0, kind: "stuck", probability: 0.9, reason: "It read 0 ten times." },
    { series: "air", from: 100, reads: 111, probability: 0.99 },
    { series: "wind", from: 50, reads: 9, action: "kept", probability: 0.3 },
  ]);

const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const row = (series, from, to, action) => `"${series}","${timeAt(from)}","${timeAt(to)}",${action}`;
const LISTED = [row("air", 200, 209, "replaced"), row("air", 100, 100, "replaced"), row("wind", 50, 50, "kept")];

async function saved(page) {
  const saving = page.waitForEvent("download");
  await press(page, "Save review");
  return readFileSync(await (await saving).path());
}
const savedRows = async (page) =>
  String(await saved(page))
    .trim()
    .split("\n")
    .slice(1);
const shownActions = (page) => page.locator("#events .badge").allInnerTexts();
const stepsShown = async (page) =>
  Number((await page.getAttribute("#plot svg", "aria-label")).replace(",", "").match(/(\d+) steps/)[1]);

/** Returns where a step lies on the screen, judging by the band of the selected event. */
async function ruler(page, from, to) {
  await page.locator("#plot").scrollIntoViewIfNeeded();
  const { x, y, width } = await page.locator(".band.selected").boundingBox();
  return (step) => ({ x: x + (width * (step + 0.5 - from)) / (to - from + 1), y: y + 150 });
}

async function drag(page, from, to) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 3 });
  await page.mouse.up();
}

async function swipe(page, from, to, ending = "touchEnd") {
  const session = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
  await touch("touchStart", from);
  for (const share of [0.4, 0.8, 1])
    await touch("touchMove", { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) });
  await touch(ending);
}

async function moveEdge(page, gesture, name, pixels) {
  const { x, y, width, height } = await page.getByRole("slider", { name }).boundingBox();
  const from = { x: x + width / 2, y: y + height / 2 };
  await gesture(page, from, { ...from, x: from.x + pixels });
}

describeInBrowser("a review in Chromium", (open) => {
  const show = opener(open, folder);

  test("after Back, and after a reload, the file holds what the page shows", async () => {
    const page = await show(weather());
    await press(page, "Keep");
    for (const leave of [() => page.goto("about:blank").then(() => page.goBack()), () => page.reload()]) {
      await leave();
      expect(await shownActions(page)).toEqual(["kept", "replaced", "kept"]);
      expect(await savedRows(page)).toEqual([...LISTED.slice(1), row("air", 200, 209, "kept")]);
    }
  });

  test("changes outlive the tab, reach another tab, and stay with their own result", async () => {
    const page = await show(weather());
    const other = await page.context().newPage();
    await other.goto(page.url());
    await press(page, "Remove");
    await expect.poll(() => shownActions(other)).toEqual(["removed", "replaced", "kept"]);
    const stranger = (await show(weather(), { title: "another file" })).url();
    await Promise.all([page.close(), other.goto(stranger)]);
    expect(await other.innerText("#state")).toBe("No changes.");
    await other.goBack();
    expect(await other.innerText("#state")).toMatch(/^1 change, kept in this browser/);
  });

  test("where the browser stores nothing, leaving with unsaved changes brings a warning", async () => {
    const page = await show(weather());
    await page.evaluate(() => {
      Storage.prototype.setItem = () => {
        throw new Error("full");
      };
    });
    await press(page, "Keep");
    expect(await page.innerText("#state")).toContain("lost unless you save");
    const asking = page.waitForEvent("dialog");
    await page.close({ runBeforeUnload: true });
    expect((await asking).type()).toBe("beforeunload");
    await (await asking).dismiss();
    await saved(page);
    expect(await page.innerText("#state")).toBe("1 change, saved.");
  });

  test("a reading off the scale is an arrowhead with its number, until the scale is widened", async () => {
    const page = await show(weather());
    await press(page, "Next");
    const plot = page.locator("#plot svg").first();
    expect(await plot.locator(".off-scale text").allTextContents()).toEqual(["111"]);
    expect(await plot.locator(".set-aside path").count()).toBe(0);
    await press(page, "Full scale");
    const [cross, tick] = [plot.locator(".set-aside path"), plot.getByText("100", { exact: true })];
    expect((await cross.boundingBox()).y).toBeLessThan((await tick.boundingBox()).y);
  });

  test.each([
    [5412345.1, 0.2, 5412345.9, "5412345.1 (was 5412345.9)"],
    [101325.5, 1, 101329.1, "101325.5 (was 101329.1)"],
  ])("a series near %d has all its digits", async (level, size, reads, text) => {
    const page = await show(seriesResult({ level: wave(90, level, size) }, [{ series: "level", from: 0, reads }]));
    expect(await page.innerText("#readout b")).toBe(text);
    const labels = page.locator('#plot [aria-label="y-axis tick label"] text');
    const ticks = await labels.allTextContents();
    expect(new Set(ticks).size).toBe(ticks.length);
    expect(ticks.filter((tick) => Math.abs(tick - level) < 5).length).toBeGreaterThan(2);
    expect((await labels.first().boundingBox()).x).toBeGreaterThan((await page.locator("#plot").boundingBox()).x);
  });

  test("every one of 500 changed cells in 52,560 x 3 readings is drawn, and the last can be zoomed into", async () => {
    const columns = { a: wave(52_560, 20, 10), b: wave(52_560, 30, 10), c: wave(52_560, 40, 10) };
    const faults = Array.from({ length: 500 }, (_, n) => ({ series: "abc"[n % 3], from: 7 + 105 * n, reads: 60 }));
    const page = await show(seriesResult(columns, faults));
    await page.getByLabel("Compare with").selectOption("nothing");
    await press(page, "Whole record");
    expect(await stepsShown(page)).toBe(52_560);
    const crosses = [];
    for (const name of "abc") {
      await page.getByRole("combobox", { name: "Series" }).selectOption(name);
      crosses.push(await page.locator(".set-aside path").count());
    }
    expect(crosses).toEqual([167, 167, 166]);
    await page.getByRole("listbox", { name: "Events" }).press("End");
    await page.locator("#plot").press("ArrowLeft");
    expect(await page.innerText("#readout")).toBe(`${timeAt(52_401)}: ${columns.b[52_401]}`);
    await page.locator("#plot").press("ArrowRight");
    expect(await page.innerText("#readout b")).toBe(`${columns.b[52_402]} (was 60)`);
  });

  test("events are filtered, sorted and decided by keyboard", async () => {
    const page = await show(weather());
    const titles = () => page.locator("#events b").allInnerTexts();
    expect(await page.innerText("#selected")).toMatch(/air.*10 readings.*stuck, probability 90%.*It read 0 ten times/s);
    await page.locator("#run").scrollIntoViewIfNeeded();
    await page.keyboard.press("k");
    expect(await page.innerText("#state")).toBe("No changes.");
    await page.getByLabel("Sort by").selectOption("least certain");
    expect(await titles()).toEqual(["wind", "air", "air"]);
    await page.getByLabel("Find events").pressSequentially("air stuck");
    expect(await shownActions(page)).toEqual(["replaced"]);
    await page.getByLabel("Find events").clear();
    await page.getByLabel("Show", { exact: true }).selectOption("replaced");
    await page.getByRole("listbox", { name: "Events" }).focus();
    for (const key of ["k", "ArrowDown", "x"]) await page.keyboard.press(key);
    expect(await page.innerText("#readout")).toContain("was 111");
    expect(await savedRows(page)).toEqual([LISTED[2], row("air", 200, 209, "kept"), row("air", 100, 100, "removed")]);
    for (const key of ["Control+z", "Control+z", "Control+y"]) await page.keyboard.press(key);
    expect(await savedRows(page)).toEqual([...LISTED.slice(1), row("air", 200, 209, "kept")]);
  });

  test("a stretch is marked and its edges are moved by keyboard", async () => {
    const page = await show(weather());
    await page.locator("#plot").focus();
    for (const key of [
      "Shift+ArrowLeft",
      "Shift+ArrowLeft",
      "m",
      "ArrowRight",
      "ArrowRight",
      "Shift+Tab",
      "ArrowLeft",
      "x",
    ])
      await page.keyboard.press(key);
    expect(await savedRows(page)).toEqual([...LISTED, row("air", 179, 182, "removed")]);
    await press(page, "Unmark");
    expect(await savedRows(page)).toEqual(LISTED);
  });

  test.each([
    ["mouse", drag, undefined],
    ["touch", swipe, PHONE],
  ])("an edge is moved, a stretch marked and the view zoomed by %s", async (_, gesture, context) => {
    const page = await show(weather(), {}, context);
    let at = await ruler(page, 200, 209);
    await moveEdge(page, gesture, "End of the event", at(222).x - at(209).x);
    await expect.poll(() => page.innerText("#selected")).toContain("23 readings");
    await press(page, "Mark a stretch");
    at = await ruler(page, 200, 222);
    await gesture(page, at(190), at(170));
    await expect.poll(() => page.innerText("#selected")).toContain("Marked by you");
    await gesture(page, at(195), at(230));
    await expect.poll(() => stepsShown(page)).toBe(36);
    const moved = [row("air", 200, 209, "kept"), ...LISTED.slice(1), row("air", 200, 222, "replaced")];
    expect(await savedRows(page)).toEqual([...moved, row("air", 170, 190, "replaced")]);
    await press(page, "Undo");
    expect(await savedRows(page)).toEqual(moved);
  });

  test("on a phone every button is on the screen, and a drag that turns into a scroll leaves no band", async () => {
    const page = await show(weather(), { rerun: "lowrank clean readings.csv --events review.csv --force" }, PHONE);
    const edges = await page
      .locator("#review button")
      .evaluateAll((all) => all.map((own) => own.getBoundingClientRect().right));
    expect(Math.max(...edges)).toBeLessThan(390);
    const at = await ruler(page, 200, 209);
    await swipe(page, at(170), at(195), "touchCancel");
    await swipe(page, at(170), { x: at(175).x, y: at(175).y - 120 });
    await expect.poll(() => page.locator(".dragged").isHidden()).toBe(true);
    expect(await stepsShown(page)).toBe(82);
  });

  test("the most closely related series shares the time axis", async () => {
    const page = await show(weather());
    const plots = () => page.locator("#plot svg").evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel));
    expect(await plots()).toEqual(["air: 82 steps, 10 replaced", "soil: 82 steps, 0 replaced"]);
    await page.getByLabel("Compare with").selectOption({ index: 4 });
    expect((await plots())[1]).toMatch(/^wind: 82 steps/);
  });

  test("the next run does what the review says", async () => {
    const dead = withFault(probes(4), 3, [300, 348], () => 0);
    const { array, axes } = tableOf(dead, { names: ["a", "b", "c", '=1+"d"'] });
    const options = { backend: jsBackend(), axes, model: "tucker", rank: 2 };
    const page = await show({ input: array, result: await clean(array, options), axes });
    expect(await page.innerText("#table tbody tr:last-child")).toMatch(/^=1\+"d"\s+0\s+48\s+0\s.*\+\d/s);
    await page.getByRole("slider", { name: "Start of the event" }).press("Shift+ArrowRight");
    await page.locator("#plot").focus();
    for (const key of ["Shift+ArrowLeft", "Shift+ArrowLeft", "m", "ArrowRight"]) await page.keyboard.press(key);
    const file = await saved(page);
    expect(String(file)).toContain(`"'=1+""d"""`);
    const events = await readReview("review.csv", file, array.shape, axes);
    const cleaned = columnOf((await clean(array, { ...options, events })).cleaned, 3);
    const changed = [...cleaned.keys()].filter((step) => cleaned[step] !== dead[3][step]);
    expect(changed).toEqual([290, 291, ...Array.from({ length: 38 }, (_, n) => 310 + n)]);
  });
});

import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { beforeAll, expect, test } from "vitest";
import { describeInBrowser, serve } from "../../../test/support/browser.js";
import { ROOT, scratchFolder } from "../../../test/support/scratch.js";
import { FLAGS } from "../playground/flags.js";

const site = scratchFolder();

beforeAll(async () => {
  const options = { cwd: join(ROOT, "apps/docs"), env: { ...process.env, NODE_ENV: "production" } };
  const node = (...args) => promisify(execFile)(process.execPath, args, options);
  await node("reference.js");
  await node("node_modules/vitepress/bin/vitepress.js", "build", "--outDir", site);
}, 400_000);

test("the API reference has the functions with their comments", () => {
  expect(readFileSync(join(site, "api/backend-wasm.html"), "utf8")).toMatch(/wasmBackend.*The default backend/s);
});

test("the playground has a field for each flag that a message of the library names", () => {
  const sources = ["core", "io"].flatMap((name) => {
    const folder = join(ROOT, "packages", name, "src");
    const files = readdirSync(folder, { recursive: true }).filter((file) => /^(?!generated).*\.ts$/.test(file));
    return files.map((file) => readFileSync(join(folder, file), "utf8"));
  });
  const named = new Set(sources.flatMap((source) => source.match(/(?<=[ `"]--)[a-z][a-z-]+/g) ?? []));
  // These two are named only once they have been given.
  expect([...named].filter((flag) => !(flag in FLAGS)).sort()).toEqual(["at", "mask"]);
});

describeInBrowser("the playground", (open) => {
  async function playground(hosting?) {
    const page = await open(`${await serve(site, hosting)}playground/`);
    const status = (text) => page.locator("#status", { hasText: text }).textContent({ timeout: 100_000 });
    await status("sensors.csv");
    return { page, status };
  }

  test.each([
    [false, /1 thread/],
    [true, /CPU/],
  ])("recovers an example, with isolation %s", async (isolated, device) => {
    const { page, status } = await playground({ isolated });
    await page.getByLabel("Example").selectOption("Tensor of rank 4");
    await page.getByLabel("Noise").fill("0");
    await page.getByRole("button", { name: "Clean" }).click();
    const message = await status("Cleaned in");
    expect(message).toMatch(device);
    expect(Number(message.match(/is (\S+)% off/)[1])).toBeLessThan(0.1);
    expect(await page.getAttribute("#misfit", "d")).toMatch(/^M.*L/);
    // Browsers draw a sandboxed frame only once it is in view.
    await page.locator("iframe").scrollIntoViewIfNeeded();
    await page.frameLocator("iframe").locator("#heatmaps svg image").first().waitFor();
  });

  test("cancels a run, then cleans the user's file and hands it back", async () => {
    const { page, status } = await playground();
    await page.getByLabel("Backend").selectOption("js");
    await page.getByRole("button", { name: "Clean" }).click();
    await page.getByRole("button", { name: "Cancel" }).click();
    await status("Cancelled");

    const rows = Array.from({ length: 30 }, (_, i) => Array.from({ length: 9 }, (_, j) => (i + 1) * (j + 2)));
    const table = rows.join("\n").replace("\n6,9,", "\n6,7.5,");
    await page
      .getByLabel("your file")
      .setInputFiles({ name: "mine.csv", mimeType: "text/csv", buffer: Buffer.from(table) });
    await status("mine.csv");
    await page.getByText("Flags, should").click();
    await page.getByLabel("--missing", { exact: true }).fill("7.5");
    await page.getByLabel("--sensitivity").fill("0");
    await page.getByRole("button", { name: "Clean" }).click();
    const saving = page.waitForEvent("download");
    await page.getByRole("link", { name: "cleaned.csv" }).click();
    const cleaned = readFileSync(await (await saving).path(), "utf8");
    expect(Number(cleaned.split("\n")[2].split(",")[1])).toBeCloseTo(9);
  });

  test("says what is wrong with a file", async () => {
    const { page, status } = await playground();
    await page
      .getByLabel("your file")
      .setInputFiles({ name: "empty.npy", mimeType: "text/plain", buffer: Buffer.alloc(0) });
    expect(await status("empty.npy")).toMatch(/is empty/);
  });
});

import { expect, test } from "vitest";
import { probes, stamp } from "../../core/test/sensors.js";
import { clean, monitor } from "../src/index.js";

const [a, b, c] = probes(3, 330);
const rows = a.map((_, hour) => ({ time: new Date(`${stamp(hour)}Z`), a: a[hour], b: b[hour], c: c[hour] }));
const { model } = await clean(rows.slice(0, 300));
const given = rows.slice(300).with(10, { ...rows[310], b: null });

test("a source is read no faster than the updates are", async () => {
  let asked = 0;
  async function* source() {
    for (const row of given) {
      asked++;
      yield row;
    }
  }
  const cleaned = [];
  let updates = 0;
  for await (const update of (await monitor(model)).watch(source())) {
    expect(asked).toBe(Math.min(++updates, given.length));
    cleaned.push(...update.rows);
  }
  expect(Math.abs(cleaned[10].b - b[310])).toBeLessThan(0.6);
  expect(cleaned.with(10, given[10])).toEqual(given);
});

test("calls that are not waited for keep their order, and a saved monitor goes on", async () => {
  const first = await monitor(model, { lag: 0 });
  const updates = given.slice(0, 12).map((row) => first.push(row));
  const second = await monitor(model, { lag: 0, state: await first.save() });
  updates.push(...given.map((row) => second.push(row)));
  const times = (await Promise.all(updates)).flatMap((update) => update.rows.map(({ time }) => time));
  expect(times).toEqual(given.map(({ time }) => time));
});

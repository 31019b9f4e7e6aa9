import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { describe, expect, onTestFinished, test } from "vitest";
import { probeName, probes, stamp, withFault } from "../../../packages/core/test/sensors.js";
import { ROOT, scratchFolder } from "../../../test/support/scratch.js";

const folder = scratchFolder();
const SCRIPT = join(ROOT, "apps/cli/bin/lowrank.js");
const FIXTURES = join(ROOT, "apps/cli/test/fixtures/state-v1");
const text = (name) => readFileSync(join(folder, name), "utf8");
const lowrank = (line, lines = []) =>
  spawnSync(process.execPath, [SCRIPT, ...line.split(" ")], {
    cwd: folder,
    encoding: "utf8",
    input: lines.map((own) => `${own}\n`).join(""),
  });
const watch = (flags, lines) => {
  const { status, stdout, stderr } = lowrank(`watch fit/model.npz - ${flags}`.trim(), lines);
  expect(status, stderr).toBe(0);
  return {
    lines: stdout.split("\n").slice(0, -1),
    codes: [...stderr.matchAll(/^warning \((.*?)\)/gm)].map((match) => match[1]),
  };
};

function started(command, ...args) {
  const child = spawn(command, args, { cwd: folder });
  onTestFinished(() => void child.kill("SIGKILL"));
  return child;
}

async function take(output, count) {
  const lines = [];
  for await (const line of createInterface(output)) if (lines.push(line) === count) break;
  return lines;
}

const truth = probes(4, 400);
const given = withFault(
  withFault(truth, 1, [320, 350], () => 0),
  2,
  [310, 311],
  () => null,
);
const NAMES = truth.map((_, probe) => probeName(probe));
const HEADER = ["time", ...NAMES].join();
const hours = (from, to) => Array.from({ length: to - from }, (_, n) => from + n);
const wide = (from, to) => hours(from, to).map((hour) => [stamp(hour), ...given.map((own) => own[hour])].join());
const records = (from, to) =>
  hours(from, to).flatMap((hour) =>
    NAMES.map((sensor, probe) => ({ time: stamp(hour), sensor, value: given[probe][hour] })),
  );

writeFileSync(join(folder, "fit.csv"), [HEADER, ...wide(0, 300)].join("\n"));
lowrank("clean fit.csv --out fit --write model,summary");
const whole = watch("--out whole", [HEADER, ...wide(300, 400)]);
const values = whole.lines.slice(1).flatMap((line) => line.split(",").slice(1).map(Number));

describe("watch", () => {
  test("rewrites only what is missing or wrong, and lists the event", () => {
    const changed = wide(300, 400).flatMap((line, n) => (line === whole.lines[n + 1] ? [] : 300 + n));
    expect(changed).toEqual([310, ...hours(320, 350)]);
    expect(Math.abs(values[10 * 4 + 2] - truth[2][310])).toBeLessThan(0.6);
    expect(
      text("whole/events.csv")
        .split("\n")
        .filter((line) => line.includes(",replaced,")),
    ).toEqual([expect.stringMatching(`^probe 1,${stamp(320)},${stamp(349)},30,\\w+,replaced,`)]);
  });

  test("gives the same numbers for each form of input", () => {
    const long = records(300, 400);
    const objects = hours(300, 400).map((hour) => ({
      time: Date.parse(`${stamp(hour)}Z`) / 1000,
      ...Object.fromEntries(NAMES.map((name, probe) => [name, given[probe][hour]])),
    }));
    const json = (rows) =>
      watch(
        "",
        rows.map((row) => JSON.stringify(row)),
      ).lines.map((line) => JSON.parse(line));
    expect(json(long).map(({ value }) => value)).toEqual(values);
    expect(json(objects).flatMap((row) => NAMES.map((name) => row[name]))).toEqual(values);
    const csv = watch("", ["time,sensor,value", ...long.map((row) => Object.values(row).join())]);
    expect(csv.lines.slice(1).map((line) => Number(line.split(",")[2]))).toEqual(values);
    expect(watch("", wide(300, 400)).lines).toEqual(whole.lines.slice(1));
    const european = (line) => `${line.replaceAll(",", ";").replaceAll(".", ",")}\r`;
    expect(watch("", [HEADER, ...wide(300, 400)].map(european)).lines).toEqual(whole.lines.map(european));
  });

  test("a model of a long table takes long rows and wide ones", () => {
    const spell = (rows) => ["time,sensor,level", ...rows.map((row) => Object.values(row).join())];
    writeFileSync(join(folder, "long.csv"), spell(records(0, 300)).join("\n"));
    lowrank("clean long.csv --out long --write model");
    const { stdout } = lowrank("watch long/model.npz -", spell(records(300, 400)));
    expect(
      stdout
        .split("\n")
        .slice(1, -1)
        .map((line) => Number(line.split(",")[2])),
    ).toEqual(values);
    expect(lowrank("watch long/model.npz -", [HEADER, ...wide(300, 400)]).stdout).toBe(`${whole.lines.join("\n")}\n`);
  });

  test("what it cannot use passes in its place, with a warning", () => {
    const lines = [HEADER, ...wide(300, 305), "garbage", '{"time":', wide(301, 302)[0], `${stamp(305)},ERR,1,"2`];
    lines.push(`{"time":"${stamp(305)}","sensor":"new","value":1}`, wide(305, 306)[0].replace(/,[^,]*/, ",ERR"));
    expect(watch("", lines)).toEqual({
      lines,
      codes: ["malformed-row", "malformed-row", "late-row", "malformed-row", "unknown-series", "malformed-row"],
    });
  });

  test("in JSON, all but the cell stays as it was written", () => {
    const line = (value) =>
      `{ "id": 9007199254740993, "meta": {"value": null}, "time": "${stamp(300)}", "sensor": "probe 0", "value": ${value} }`;
    const [got] = watch("", [line(null)]).lines;
    expect(got).toBe(line(JSON.parse(got).value));
    expect(Math.abs(JSON.parse(got).value - truth[0][300])).toBeLessThan(2);
  });

  test("a wild time holds it up for a dozen rows at most", () => {
    const { lines, codes } = watch("", [
      ...wide(280, 282),
      wide(282, 283)[0].replace("2025", "2052"),
      ...wide(283, 315),
    ]);
    expect(codes).toEqual(new Array(13).fill("late-row"));
    expect(lines[30].split(",")[3]).not.toBe("");
  });

  test("killed within a fault and fed again, it loses no row and lists one event", async () => {
    const child = started(process.execPath, SCRIPT, ..."watch fit/model.npz - --state s.npz --out killed".split(" "));
    const lines = [];
    child.stdin.write(`${wide(300, 330).join("\n")}\n`);
    for await (const line of createInterface(child.stdout)) {
      // The state of these rows is on the disk before the next are read.
      if (lines.push(line) === 27) child.stdin.write(`${wide(330, 331)}\n`);
      if (lines.length === 28) child.kill("SIGKILL");
    }
    const rest = watch("--state s.npz --out killed", wide(300, 400));
    expect([...new Set([...lines, ...rest.lines])]).toEqual(whole.lines.slice(1));
    expect(rest.lines.length).toBeLessThanOrEqual(73);
    expect(text("killed/events.csv")).toBe(text("whole/events.csv"));
  });

  test("asked to stop, it writes the rows that wait", async () => {
    const child = started(process.execPath, SCRIPT, "watch", "fit/model.npz", "-");
    const [lines, exit] = [[], once(child, "exit")];
    child.stdin.write(`${wide(300, 305).join("\n")}\n`);
    for await (const line of createInterface(child.stdout)) if (lines.push(line) === 2) child.kill("SIGTERM");
    expect([lines, (await exit)[0]]).toEqual([wide(300, 305), 0]);
  });

  test("opens a state of version 1, with its open event and its waiting rows", () => {
    copyFileSync(join(FIXTURES, "state.npz"), join(folder, "v1.npz"));
    const { lines } = watch("--state v1.npz --out v1", wide(325, 360));
    expect(lines.map((line) => line.split(",")[0])).toEqual(hours(327, 360).map(stamp));
    expect(lines.every((line) => Number(line.split(",")[2]) > 10)).toBe(true);
    expect(text("v1/events.csv")).toContain(`probe 1,${stamp(320)},${stamp(349)},30,`);
  });

  test.each([
    ["--state fit.csv", "state"],
    ["--state fit/model.npz", "no state version"],
    ["--out fit", "results of another run"],
    ["--lag 999", "lag"],
  ])("refuses %s", (flags, cause) => {
    expect(lowrank(`watch fit/model.npz - ${flags}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    });
  });

  const port = process.env.LOWRANK_MQTT_PORT;
  test.skipIf(!port)("takes the messages of a real broker", async () => {
    const broker = ["-h", "127.0.0.1", "-p", port, "-q", "1", "-t", `lowrank/${process.pid}`];
    const session = [...broker, "-c", "-i", `lowrank-${process.pid}`];
    // The broker keeps the messages of a lasting session, so none is lost while the subscriber starts.
    execFileSync("mosquitto_sub", [...session, "-E"]);
    const watcher = started(process.execPath, SCRIPT, "watch", "fit/model.npz", "-");
    started("mosquitto_sub", ...session).stdout.pipe(watcher.stdin);
    const messages = records(300, 363).map((row) => `${JSON.stringify(row)}\n`);
    execFileSync("mosquitto_pub", [...broker, "-l"], { input: messages.join("") });
    expect((await take(watcher.stdout, 240)).map((line) => JSON.parse(line).value)).toEqual(values.slice(0, 240));
  });
});

test("apply fills a file whose one row is silent", () => {
  const { stdout, stderr } = lowrank("apply fit/model.npz -", [HEADER, `${stamp(300)},,,,`]);
  const fills = stdout.split("\n")[1]?.split(",").slice(1) ?? [];
  expect(
    fills.map((fill, probe) => Math.abs(fill - truth[probe][300]) < 2),
    stderr,
  ).toEqual([true, true, true, true]);
});

import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { DenseDataset } from "@lowrank/io";
import { openDataset, openMask } from "@lowrank/io/node";
import { encode } from "fast-png";
import { expect, test, vi } from "vitest";
import { describeUnless } from "../../../test/support/needs.js";
import { scratchFolder } from "../../../test/support/scratch.js";
import { refusal, values, write } from "./support.js";

const folder = scratchFolder();
const png = (channels: number, ...data: number[]) =>
  encode({ width: data.length / channels, height: 1, channels, data: Uint8Array.from(data) });

test("a folder's frames are read in natural order, and return under their names", async () => {
  const frames = join(folder, "frames");
  mkdirSync(frames);
  expect(await refusal(openDataset(frames))).toMatch(/no PNG, JPEG or TIFF/);
  for (const number of [10, 2, 1]) writeFileSync(join(frames, `f${number}.png`), png(1, number, 50));
  for (const other of ["._f1.png", "notes.txt"]) writeFileSync(join(frames, other), "not a frame");
  writeFileSync(join(folder, "mask.png"), png(3, 9, 9, 9, 255, 0, 0));

  const dataset = await openDataset(frames, { mask: await openMask(join(folder, "mask.png")) });
  expect([dataset.shape, values(dataset)]).toEqual([
    [3, 1, 2],
    [1, NaN, 2, NaN, 10, NaN],
  ]);
  expect(dataset.files("cleaned").map(({ name }) => name)).toEqual([
    "cleaned/f1.png",
    "cleaned/f2.png",
    "cleaned/f10.png",
  ]);

  writeFileSync(join(frames, "f3.png"), png(1, 1, 2, 3));
  expect(await refusal(openDataset(frames))).toMatch(/f3.png is 3 x 1 .*but f1.png is 2 x 1/);
});

test("a missing file is named", async () => {
  expect(await refusal(openDataset(join(folder, "absent.csv")))).toMatch(/absent.csv: there is no such file/);
});

describeUnless(spawnSync("ffmpeg", ["-version"]).error && "ffmpeg is not on PATH", "video", () => {
  const pixels = Uint8Array.from({ length: 12 * 16 * 32 }, (_, at) => 40 + 10 * Math.floor(at / 512) + 2 * (at % 32));
  // The name would be an option, or a protocol, if it reached FFmpeg as it is.
  const path = join(folder, "-clip: 1.avi");
  const makeClip = () =>
    spawnSync("ffmpeg", [..."-y -f rawvideo -pix_fmt gray -s 32x16 -r 5 -i - -c:v ffv1".split(" "), `file:${path}`], {
      input: pixels,
    });

  test("returns as a video with the same frames, beside the exact numbers", async () => {
    makeClip();
    const dataset = (await openDataset(path)) as DenseDataset;
    expect(dataset.array).toEqual({ shape: [12, 16, 32], data: pixels });
    expect(dataset.files("lowrank").map(({ name }) => name)).toEqual(["lowrank.avi", "lowrank.npy"]);
    const bytes = await write(dataset, undefined, "lowrank");
    expect(await write(dataset, undefined, "lowrank")).toEqual(bytes);
    writeFileSync(join(folder, "again.avi"), bytes);
    const again = await openDataset(join(folder, "again.avi"));
    expect([again.shape, again.notes]).toEqual([dataset.shape, ["12 grey frames, at 5 a second."]]);
    expect(Math.max(...values(again).map((value, at) => Math.abs(value - pixels[at])))).toBeLessThan(6);
  });

  test("says when it is cut, is no video, or lacks FFmpeg", async () => {
    makeClip();
    writeFileSync(join(folder, "cut.avi"), readFileSync(path).subarray(0, -400));
    writeFileSync(join(folder, "text.mp4"), "not a video");
    expect(await refusal(openDataset(join(folder, "cut.avi")))).toMatch(/is truncated/);
    expect(await refusal(openDataset(join(folder, "text.mp4")))).toMatch(/no video/);
    vi.stubEnv("PATH", folder);
    const message = await refusal(openDataset(path)).finally(vi.unstubAllEnvs);
    expect(message).toMatch(/install FFmpeg/);
  });
});

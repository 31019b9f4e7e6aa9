import { mkdtemp, open, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join as joinPath } from "node:path";
import { InputError, type NumericArray } from "@lowrank/core";
import type { ArrayWriter } from "../arrays/array-dataset.js";
import { hasSignature, join, viewOf } from "../bytes/views.js";
import type { ArrayOutput, Dataset, ReadOptions } from "../dataset.js";
import { truncated } from "../faults.js";
import { formatCount, limits } from "../limits.js";
import { type Frames, framesDataset, greyIfPossible, toPixels } from "../pictures/picture.js";
import { stillDataset } from "../pictures/still.js";
import { inputArguments, run } from "./ffmpeg.js";
import { readBytes } from "./read-bytes.js";

const H264 = ["-c:v", "libx264", "-crf", "15", "-preset", "veryfast"];
const MPEG4 = ["-c:v", "mpeg4", "-q:v", "2"];
/** The encoders to try for each container. Not every build of FFmpeg has x264. */
const ENCODERS: Record<string, string[][]> = {
  mp4: [H264, MPEG4],
  mov: [H264, MPEG4],
  mkv: [H264, MPEG4],
  avi: [MPEG4],
};

interface Stream {
  readonly width: number;
  readonly height: number;
  readonly rate: number;
  /** As the header promises; NaN if it does not. */
  readonly count: number;
}

function unreadable(complaint: string): InputError {
  return new InputError(
    `FFmpeg cannot read it, so it is truncated, corrupt or no video (${complaint || "no frames"}); copy or save it again`,
  );
}

async function probe(path: string): Promise<Stream> {
  const { ok, output, complaint } = await run("ffprobe", [
    "-select_streams",
    "v:0",
    "-show_streams",
    "-show_format",
    "-of",
    "json",
    ...inputArguments(path),
  ]);
  const { streams: [stream] = [], format = {} } = ok ? JSON.parse(new TextDecoder().decode(join(output))) : {};
  if (!stream?.width) throw unreadable(complaint);
  const ratio = (text: string): number =>
    text
      .split("/")
      .map(Number)
      .reduce((frames, seconds) => frames / seconds);
  const rate = ratio(stream.avg_frame_rate) || ratio(stream.r_frame_rate) || 25;
  // Phones record sideways and note the angle, which FFmpeg then applies.
  const turned = stream.side_data_list?.some(
    ({ rotation }: { rotation?: number }) => Math.abs(rotation ?? 0) % 180 === 90,
  );
  const [width, height] = turned ? [stream.height, stream.width] : [stream.width, stream.height];
  return {
    width,
    height,
    rate,
    count: Number(stream.nb_frames) || Math.floor(rate * Number(stream.duration ?? format.duration)),
  };
}

/** FFmpeg reads a cut AVI file without complaint, but its header gives its size. */
async function checkRiffSize(path: string): Promise<void> {
  const file = await open(path);
  try {
    const { buffer } = await file.read(new Uint8Array(8), 0, 8, 0);
    const [declared, { size }] = [viewOf(buffer).getUint32(4, true), await file.stat()];
    if (hasSignature(buffer, "RIFF") && declared > size && declared < 0xffffffff) {
      throw truncated(`it has ${formatCount(size)} of ${formatCount(declared + 8)} bytes`);
    }
  } finally {
    await file.close();
  }
}

function videoWriter(container: string, like: Frames, rate: number, output: ArrayOutput): ArrayWriter {
  const source = [
    "-f",
    "rawvideo",
    "-pix_fmt",
    like.channels === 1 ? "gray" : "rgb24",
    "-s",
    `${like.width}x${like.height}`,
    "-r",
    rate.toFixed(2),
    "-i",
    "-",
  ];
  // Players need yuv420p, which needs even sizes.
  const target = ["-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2", "-pix_fmt", "yuv420p", "-fflags", "+bitexact", "-y"];
  return {
    suffix: `.${container}`,
    async write({ data }) {
      const pixels = toPixels(data as NumericArray, output, like.data) as Uint8Array;
      // Containers are finished by seeking back, which a pipe does not allow.
      const folder = await mkdtemp(joinPath(tmpdir(), "lowrank-"));
      try {
        const path = joinPath(folder, `video.${container}`);
        let complaint = "";
        for (const encoder of ENCODERS[container]) {
          const finished = await run("ffmpeg", [...source, ...encoder, ...target, `file:${path}`], pixels);
          if (finished.ok) return [await readBytes(path)];
          ({ complaint } = finished);
        }
        throw new Error(`FFmpeg could not write the video (${complaint})`);
      } finally {
        await rm(folder, { recursive: true, force: true });
      }
    },
  };
}

/** A video, or a picture in a format that only FFmpeg reads. */
export async function readVideo(path: string, extension: string, options: ReadOptions): Promise<Dataset> {
  await checkRiffSize(path);
  const { width, height, rate, count: promised } = await probe(path);
  const frameSize = 3 * width * height;
  const checkSize = (size: number): void => {
    if (!(size > limits.cells)) return;
    throw new InputError(
      `at ${width} x ${height}, the limit of ${formatCount(limits.cells)} cells allows ${formatCount(Math.floor(limits.cells / frameSize))} frames, ` +
        "and it has more; shorten or shrink it, as with ffmpeg -t 20 -vf scale=320:-2",
    );
  };
  checkSize(promised * frameSize);
  const decode = [
    "-map",
    "0:v:0",
    "-vsync",
    "passthrough",
    "-s",
    `${width}x${height}`,
    "-f",
    "rawvideo",
    "-pix_fmt",
    "rgb24",
    "-",
  ];
  const { ok, output, complaint } = await run("ffmpeg", [...inputArguments(path), ...decode], undefined, checkSize);
  const data = join(output.splice(0));
  const count = data.length / frameSize;
  if (!ok || count < 1 || !Number.isInteger(count)) throw unreadable(complaint);
  if (complaint && count < promised - 2)
    throw truncated(`only ${count} of ${promised} frames can be read (${complaint})`);

  const frames = greyIfPossible({ width, height, channels: 3, data, count });
  if (count === 1) return stillDataset(extension.toUpperCase(), { ...frames, count: undefined }, options);
  const container = extension in ENCODERS ? extension : "mp4";
  const notes = [
    `${formatCount(count)} ${frames.channels === 1 ? "grey" : "colour"} frames, at ${Number(rate.toFixed(2))} a second.`,
  ];
  const viewers = (result: ArrayOutput): ArrayWriter[] => [videoWriter(container, frames, rate, result)];
  const warnings = complaint
    ? [{ code: "damaged-video", message: `some frames may be damaged (FFmpeg: ${complaint})` }]
    : [];
  return { ...framesDataset({ format: "video", frames, notes, viewers, lossless: false }, options), warnings };
}

// What GDAL keeps in files beside a TIFF: its place on Earth, its notes and its mask.
import { existsSync } from "node:fs";
import type { NdArray } from "@lowrank/core";
import { withMask } from "../arrays/mask.js";
import { toStored } from "../arrays/stored.js";
import { latin1 } from "../bytes/views.js";
import { type CleanedFields, type Contents, type FileCopy, namedContents, wholeOf } from "../contents.js";
import type { ReadOptions } from "../dataset.js";
import { naming } from "../faults.js";
import { isTiff } from "../pictures/still.js";
import { readTiff, Tiff } from "../pictures/tiff/tiff.js";
import { withoutStatistics } from "../pictures/tiff/write.js";
import { readContents } from "../read.js";
import { readBytes } from "./read-bytes.js";

const VALID = 255;

function namesBeside(file: string): string[] {
  const stem = file.replace(/\.\w+$/, "");
  return [...["tfw", "tifw", "tiffw", "wld", "prj"].map((extension) => `${stem}.${extension}`), `${file}.aux.xml`];
}

/** A mask is a TIFF too, which is 0 where there is no data. Its copy shows the pixels that are filled in every band. */
async function openMaskFile(path: string): Promise<{ holes: NdArray; encode: FileCopy["encode"] }> {
  const bytes = await readBytes(path);
  const tiff = await naming(path, () => new Tiff(bytes));
  const { height, width, data } = await naming(path, () => tiff.frames());
  const pixels = height * width;
  const holes = new Uint8Array(pixels);
  for (let at = 0; at < data.length; at++) if (data[at] === 0) holes[at % pixels] = 1;
  const encode = (cleaned: CleanedFields) => {
    const [field] = cleaned.values();
    if (!field) return [bytes];
    const [values, empty] = [wholeOf(field), new Uint8Array(pixels)];
    const channels = field.shape.slice(-2).join() === `${height},${width}` ? 1 : Number(field.shape.at(-1));
    for (let at = 0; at < values.length; at++)
      if (Number.isNaN(values[at])) empty[Math.floor(at / channels) % pixels] = 1;
    return tiff.rewrite(() => data.map((value, at) => (value === 0 && !empty[at % pixels] ? VALID : value)));
  };
  return { holes: { data: holes, shape: [height, width] }, encode };
}

/** A TIFF, whose copy comes with the same files beside it. */
export async function openWithSidecars(path: string, options: ReadOptions): Promise<Contents> {
  const own = existsSync(`${path}.msk`) ? await openMaskFile(`${path}.msk`) : undefined;
  const given = options.mask;
  const mask =
    own && given
      ? {
          ...given,
          data: withMask(
            toStored(given),
            own.holes,
            Uint8Array.from(given.data, (value) => Number(value !== 0)),
          ),
        }
      : (own?.holes ?? given);
  const notes = existsSync(`${path}.aux.xml`) ? await readBytes(`${path}.aux.xml`) : undefined;
  const noData = notes && /<NoDataValue\b[^>]*>([^<]+)/.exec(latin1(notes))?.[1];
  const [bytes, all] = [await readBytes(path), { ...options, mask }];
  const contents = await (noData && isTiff(bytes)
    ? namedContents(path, () => readTiff(path, bytes, all, noData))
    : readContents(path, bytes, all));
  const [picture] = contents.copies;
  if (!picture) return contents;
  const sidecars = namesBeside(path).flatMap((source, at): FileCopy[] =>
    existsSync(source)
      ? [{ name: namesBeside(picture.name)[at], encode: async () => [withoutStatistics(await readBytes(source))] }]
      : [],
  );
  if (own) sidecars.push({ name: `${picture.name}.msk`, encode: own.encode });
  return { ...contents, copies: [...contents.copies, ...sidecars] };
}

import { existsSync } from "node:fs";
import type { Contents } from "../contents.js";
import { readBytes } from "./read-bytes.js";

const withoutExtension = (path: string): string => path.replace(/\.\w+$/, "");

/** A TIFF's place on Earth may stand in files beside it: a world file, a projection, or GDAL's own notes. */
export function withSidecars(path: string, contents: Contents): Contents {
  const [picture] = contents.copies;
  if (!picture) return contents;
  const namesBeside = (file: string): string[] => [
    ...["tfw", "tifw", "tiffw", "wld", "prj"].map((extension) => `${withoutExtension(file)}.${extension}`),
    `${file}.aux.xml`,
  ];
  const sidecars = namesBeside(path).flatMap((source, at) =>
    existsSync(source) ? [{ name: namesBeside(picture.name)[at], encode: async () => [await readBytes(source)] }] : [],
  );
  return { ...contents, copies: [...contents.copies, ...sidecars] };
}

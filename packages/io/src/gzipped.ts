import { Gzip } from "fflate";
import type { Contents } from "./contents.js";
import type { ArrayFile, Chunks } from "./dataset.js";

const PIECE = 2 ** 20;

export function* gzip(chunks: Chunks): Chunks {
  const ready: Uint8Array[] = [];
  const stream = new Gzip({ level: 4, mtime: 0 }, (packed) => void ready.push(packed));
  for (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += PIECE) {
      stream.push(chunk.subarray(at, at + PIECE));
      yield* ready.splice(0);
    }
  }
  stream.push(new Uint8Array(0), true);
  yield* ready;
}

/** The same file, compressed. */
function twin<Given>(file: { name: string; encode: (given: Given) => Chunks | Promise<Chunks> }): (typeof file)[] {
  if (file.name.endsWith(".gz")) return [];
  return [{ name: `${file.name}.gz`, encode: async (given) => gzip(await file.encode(given)) }];
}

/** What came gzipped returns so too, beside the plain file. */
export function withGzippedResults({ fields, copies }: Contents): Contents {
  if (copies.length > 0)
    return { fields, copies: [...copies, ...copies.flatMap((copy) => ("encode" in copy ? twin(copy) : []))] };
  const withTwin = (files: readonly ArrayFile[]): ArrayFile[] => [...files, ...twin(files[0])];
  return {
    copies,
    fields: fields.map((field) => ({
      ...field,
      async read() {
        const dataset = await field.read();
        const { files } = dataset;
        return { ...dataset, files: (output) => (output === "cleaned" ? withTwin(files(output)) : files(output)) };
      },
    })),
  };
}

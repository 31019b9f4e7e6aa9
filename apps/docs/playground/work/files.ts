import type { Chunks } from "@lowrank/io";

/** Each chunk is copied as it comes, since a writer may reuse its buffer. */
export const toFile = (name: string, chunks: Chunks): File =>
  new File(
    Array.from(chunks, (chunk) => chunk.slice()),
    name,
  );

// A checkpoint is one line of JSON that says which run it belongs to, then a record for each pass over the data:
// its key, its length and its sums as little-endian float64, and the first 8 bytes of the SHA-256 of those.
import { createHash } from "node:crypto";
import { closeSync, fstatSync, ftruncateSync, openSync, readSync, writeFileSync } from "node:fs";
import { InputError, type Journal } from "@lowrank/core";

const FORMAT = "lowrank checkpoint";
const FORMAT_VERSION = 2;
const LONGEST_HEADER = 2 ** 16;
const DIGEST_BYTES = 8;
const START_OVER = "leave out --resume to start over";

/** All that decides a run's answer, by the names under which a change is reported. */
export type RunIdentity = Readonly<Record<string, unknown>>;

const bytesOf = ({ buffer, byteOffset, byteLength }: Float64Array): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

const digestOf = (prefix: Float64Array, record: Float64Array): Buffer =>
  createHash("sha256").update(prefix).update(record).digest().subarray(0, DIGEST_BYTES);

function checkHeader(path: string, line: string, run: RunIdentity): void {
  let header: { format?: string; version?: number; run?: RunIdentity } | undefined;
  try {
    header = JSON.parse(line);
  } catch {
    // Reported below.
  }
  if (header?.format !== FORMAT) throw new InputError(`${path} is not a checkpoint, or is damaged; ${START_OVER}`);
  if (header.version !== FORMAT_VERSION) {
    throw new InputError(
      `${path} has format version ${header.version}, and this release reads version ${FORMAT_VERSION}; finish it with the release that began it, or ${START_OVER}`,
    );
  }
  const earlier = header.run ?? {};
  const changed = Object.keys({ ...earlier, ...run }).find(
    (name) => JSON.stringify(earlier[name]) !== JSON.stringify(run[name]),
  );
  if (changed) throw new InputError(`${changed} changed since the interrupted run; change it back, or ${START_OVER}`);
}

export class Checkpoint implements Journal {
  /** How many passes were taken from the interrupted run. */
  replayed = 0;
  private readonly descriptor: number;
  private readonly mostBytes: number;
  /** The end of the last record that is known to be good. */
  private end: number;
  private isFull = false;

  /** With `resume` the file must exist, and belong to this run. It stops growing at `mostBytes`. */
  constructor(path: string, run: RunIdentity, { resume = false, mostBytes = Number.POSITIVE_INFINITY } = {}) {
    this.mostBytes = mostBytes;
    if (!resume) writeFileSync(path, `${JSON.stringify({ format: FORMAT, version: FORMAT_VERSION, run })}\n`);
    this.descriptor = openSync(path, "a+");
    const head = Buffer.alloc(LONGEST_HEADER);
    readSync(this.descriptor, head, 0, head.length, 0);
    this.end = head.indexOf("\n") + 1;
    try {
      checkHeader(path, head.toString("utf8", 0, this.end), run);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  replay(key: number): Float64Array | undefined {
    const prefix = new Float64Array(2);
    readSync(this.descriptor, prefix, 0, prefix.byteLength, this.end);
    const [start, length] = [this.end + prefix.byteLength, prefix[1]];
    const end = start + 8 * length + DIGEST_BYTES;
    // A kill or a full disk leaves the last record cut short.
    const isWhole = Number.isInteger(length) && length >= 0 && end <= fstatSync(this.descriptor).size;
    if (!isWhole || !Object.is(prefix[0], key)) return undefined;
    const [record, digest] = [new Float64Array(length), Buffer.alloc(DIGEST_BYTES)];
    readSync(this.descriptor, record, 0, record.byteLength, start);
    readSync(this.descriptor, digest, 0, DIGEST_BYTES, end - DIGEST_BYTES);
    if (!digest.equals(digestOf(prefix, record))) return undefined;
    this.end = end;
    this.replayed++;
    return record;
  }

  append(key: number, record: Float64Array): void {
    this.isFull ||= this.end + record.byteLength > this.mostBytes;
    if (this.isFull) return;
    const prefix = Float64Array.of(key, record.length);
    ftruncateSync(this.descriptor, this.end);
    for (const part of [bytesOf(prefix), bytesOf(record), digestOf(prefix, record)]) {
      writeFileSync(this.descriptor, part);
      this.end += part.length;
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

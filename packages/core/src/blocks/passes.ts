import { sum } from "../arrays/statistics.js";
import type { NumericArray, Shape } from "../arrays/types.js";
import { listenerFor } from "../solvers/listener.js";
import { shareOf, sidesFor, sweepSides, tile } from "./boxes.js";
import type { BlockSource, Box, Journal, Team } from "./types.js";

const ALONE: Team = { size: 1, index: 0, sum: () => {} };
const DEFAULT_MEMORY = 2 ** 30;
/** Blocks have this size unless memory is very short, so results do not depend on how much there is. */
const BLOCK_CELLS = 2 ** 20;
const SMALLEST_BLOCK = 2 ** 12;
/** The temporary arrays of one block, per cell. */
const WORKING_BYTES = 64;
/** A WebAssembly memory ends at 4 GB, and the temporary arrays need room too. */
const MOST_RESIDENT_BYTES = 3.5e9;

/** A number that all but surely changes with the arrays, to tell whether a journal's record answers this request. */
export function fingerprint(arrays: readonly ArrayLike<number>[]): number {
  let total = 0;
  for (const array of arrays) for (let n = 0; n < array.length; n++) total += array[n] * (1 + (n % 97) / 97);
  return total;
}

/** One process's passes over its share of an array. Each pass ends in sums over all processes. */
export class Passes {
  readonly shape: Shape;
  readonly team: Team;
  /** The share, cut for sweeps. All processes cut the axes after the first in the same places. */
  readonly blocks: readonly Box[];
  /** The share, cut into stretches of consecutive cells. */
  readonly stretches: readonly Box[];
  /** Bytes that may stay on the backend between passes. */
  readonly room: number;
  /** Makes holes of the cells of a box that are known to be no sound readings. */
  mask = (_box: Box, values: NumericArray): NumericArray => values;
  private readonly journal?: Journal;
  private readonly signal?: AbortSignal;
  private isReplaying = true;
  private readonly listen: () => Promise<void>;

  constructor(
    private readonly source: BlockSource,
    {
      memory = DEFAULT_MEMORY,
      team = ALONE,
      journal,
      signal,
    }: { memory?: number; team?: Team; journal?: Journal; signal?: AbortSignal },
  ) {
    const { shape } = source;
    const cells = Math.max(SMALLEST_BLOCK, Math.min(BLOCK_CELLS, Math.floor(memory / WORKING_BYTES)));
    const share = shareOf(shape, team);
    this.shape = shape;
    this.team = team;
    this.blocks = tile(share, sweepSides(shape, cells));
    this.stretches = tile(share, sidesFor(shape, cells));
    this.room = Math.min(MOST_RESIDENT_BYTES, memory - WORKING_BYTES * cells);
    this.journal = team.index === 0 ? journal : undefined;
    this.signal = signal;
    this.listen = listenerFor(signal);
  }

  async read(box: Box): Promise<NumericArray> {
    return this.mask(box, await this.readAsGiven(box));
  }

  async readAsGiven(box: Box): Promise<NumericArray> {
    // A pass may take minutes.
    await this.listen();
    this.signal?.throwIfAborted();
    return this.source.read(box);
  }

  /**
   * Arrays of the given lengths, to which `pass` adds this process's part, summed over the team. Runs repeat exactly,
   * so sums that the journal holds are not computed again. `key` tells one request from another.
   */
  async total(
    key: number,
    lengths: readonly number[],
    pass: (sums: Float64Array[]) => Promise<void>,
  ): Promise<Float64Array[]> {
    const record = new Float64Array(sum(lengths));
    let end = 0;
    const sums = lengths.map((length) => {
      end += length;
      return record.subarray(end - length, end);
    });
    if (await this.replay(key, record)) return sums;
    await pass(sums);
    await this.team.sum(record);
    await this.journal?.append(key, record);
    return sums;
  }

  private async replay(key: number, record: Float64Array): Promise<boolean> {
    if (!this.isReplaying) return false;
    const stored = await this.journal?.replay(key);
    const found = Float64Array.of(Number(stored?.length === record.length));
    await this.team.sum(found);
    this.isReplaying = found[0] === 1;
    if (!this.isReplaying) return false;
    if (stored) record.set(stored);
    await this.team.sum(record);
    return true;
  }
}

// Flagged cells may not fit in memory either. Each block's are written as a sorted run, and the runs are merged.
import { appendFileSync, closeSync, openSync, readSync } from "node:fs";
import type { Anomalies } from "@lowrank/core";
import { bytesOf } from "../bytes/views.js";

const COLUMNS = ["cell", "observed", "expected", "score"] as const;
const [CELL, SCORE, WIDTH] = [0, 3, 4];
const BATCH_ROWS = 2 ** 14;
/** All runs together hold about this many rows in memory while they are merged. */
const BUFFERED_ROWS = 2 ** 19;

/** Appends the number of rows, then the rows. */
export function appendRun(path: string, anomalies: Anomalies): void {
  const count = anomalies.cell.length;
  const numbers = new Float64Array(1 + WIDTH * count);
  numbers[0] = count;
  for (const [column, name] of COLUMNS.entries()) {
    const values = anomalies[name];
    for (let row = 0; row < count; row++) numbers[1 + WIDTH * row + column] = values[row];
  }
  appendFileSync(path, bytesOf(numbers));
}

class Run {
  rows = new Float64Array(0);
  /** Where the current row starts in `rows`. */
  at = 0;
  score = 0;
  cell = 0;

  constructor(
    private readonly descriptor: number,
    private position: number,
    private unread: number,
  ) {}

  /** Moves to the next row, if there is one. */
  advance(bufferedRows: number): boolean {
    this.at += WIDTH;
    if (this.at >= this.rows.length) {
      const count = Math.min(bufferedRows, this.unread);
      if (count === 0) return false;
      this.rows = this.rows.length > 0 ? this.rows.subarray(0, WIDTH * count) : new Float64Array(WIDTH * count);
      this.position += readSync(this.descriptor, this.rows, 0, this.rows.byteLength, this.position);
      this.unread -= count;
      this.at = 0;
    }
    this.score = this.rows[this.at + SCORE];
    this.cell = this.rows[this.at + CELL];
    return true;
  }
}

function runsIn(descriptor: number): Run[] {
  const [runs, count]: [Run[], Float64Array] = [[], new Float64Array(1)];
  for (let position = 0; readSync(descriptor, count, 0, 8, position) === 8; position += 8 + 8 * WIDTH * count[0])
    runs.push(new Run(descriptor, position + 8, count[0]));
  return runs;
}

const precedes = (a: Run, b: Run): boolean => a.score > b.score || (a.score === b.score && a.cell < b.cell);

/** Restores a binary heap after its top has changed. */
function sink(heap: Run[]): void {
  const moved = heap[0];
  let at = 0;
  for (let child = 1; child < heap.length; child = 2 * at + 1) {
    if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
    if (!precedes(heap[child], moved)) break;
    heap[at] = heap[child];
    at = child;
  }
  if (moved) heap[at] = moved;
}

function takeBatch(heap: Run[], bufferedRows: number): Anomalies {
  const columns = COLUMNS.map(() => new Float64Array(BATCH_ROWS));
  let count = 0;
  for (; count < BATCH_ROWS && heap.length > 0; count++) {
    const top = heap[0];
    for (let column = 0; column < WIDTH; column++) columns[column][count] = top.rows[top.at + column];
    if (!top.advance(bufferedRows)) {
      heap[0] = heap[heap.length - 1];
      heap.pop();
    }
    sink(heap);
  }
  const [cell, observed, expected, score] = columns.map((column) => column.subarray(0, count));
  return { cell, observed, expected, score };
}

/** The rows of all runs in the files, worst first, in one batch or more. */
export function* mergeRuns(paths: readonly string[]): Generator<Anomalies, void> {
  const descriptors = paths.map((path) => openSync(path, "r"));
  try {
    const runs = descriptors.flatMap(runsIn);
    const bufferedRows = Math.max(16, Math.floor(BUFFERED_ROWS / runs.length));
    const heap = runs.filter((run) => run.advance(bufferedRows)).sort((a, b) => (precedes(a, b) ? -1 : 1));
    do yield takeBatch(heap, bufferedRows);
    while (heap.length > 0);
  } finally {
    for (const descriptor of descriptors) closeSync(descriptor);
  }
}

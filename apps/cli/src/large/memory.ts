import { freemem } from "node:os";

export const availableMemory = (): number => process.availableMemory?.() ?? freemem();

/** Above this, a run in memory works in tiles too, so blocks give the same for less memory. */
export const MOST_CELLS_HELD = 12_000_000;
/** Node itself, the backend's threads, and small buffers. */
export const FIXED_BYTES = 150e6;
/** The copies of an array that a run in memory holds, per cell: up to that size, and beyond it. */
const BYTES_PER_CELL = { small: 100, large: 40 };
/** The detector and the estimators for tables take more for each cell, but work on only so many at a time. */
const WORKING = { bytesPerCell: 400, cells: 400_000 };

/** What the copies of a dense array take when it is cleaned in memory. */
export const bytesToHold = (cells: number): number =>
  cells * BYTES_PER_CELL[cells <= MOST_CELLS_HELD ? "small" : "large"];

/** About the most that such a run takes, besides `FIXED_BYTES`. */
export const bytesToClean = (cells: number): number =>
  bytesToHold(cells) + WORKING.bytesPerCell * Math.min(cells, WORKING.cells);

/** What to do, if an error says that memory ran out. Node's own say no more than that. */
export const memoryAdvice = (message: string): string =>
  /allocation failed|Invalid (typed array|array buffer) length|work on it in blocks/i.test(message)
    ? "; memory ran out, so give lowrank clean a --memory that the machine has, such as --memory 1G"
    : "";

// What a report embeds for its script to draw. Arrays of numbers are base64.
import type { CleanEvent } from "@lowrank/core";

export interface AxisPayload {
  readonly name: string;
  readonly length: number;
  /** By index, for the positions that are shown. Absent if positions are just numbered. */
  readonly labels?: Record<number, string>;
  /** Its slices are different quantities, and need a colour scale each. */
  readonly hasOwnUnits: boolean;
}

// A cell's status, as in the result.
export const FILLED = 1;
export const REPLACED = 2;
export const LISTED = 3;

export interface SamplePayload {
  /** float32 */
  readonly cleaned: string;
  /** A byte for each cell. */
  readonly status: string;
  /** float32, for replaced cells only. */
  readonly observed: string;
  /** float32 pairs of bounds, for filled and replaced cells. */
  readonly bounds?: string;
}

export interface SeriesPayload {
  /** Its number among all series, and the indices of its first cell. */
  readonly line: number;
  readonly cell: readonly number[];
  readonly name: string;
  readonly error?: number;
  /** `moved` is the change of its total, as a share. */
  readonly tally?: Readonly<Record<"filled" | "replaced" | "listed" | "moved", number>>;
}

/** The readings of the first series, each at the same steps. */
export interface TracesPayload {
  readonly steps: readonly number[];
  readonly lines: readonly SamplePayload[];
}

export interface CellsPayload {
  /** The cells at all combinations of some positions along each axis, in row-major order. */
  readonly overview: SamplePayload & { readonly positions: readonly (readonly number[])[] };
  readonly seriesAxis: number;
  readonly seriesCount: number;
  readonly series: readonly SeriesPayload[];
  readonly traces: TracesPayload;
  readonly typicalError: number | null;
}

export interface EventPayload extends Pick<CleanEvent, "series" | "start" | "end" | "cells" | "kind" | "action"> {
  readonly score: number | null;
  /** The indices of its first cell, and the step of its last. */
  readonly first: readonly number[];
  readonly last: number;
}

export interface PicturesPayload {
  readonly titles: readonly string[];
  readonly frames: readonly string[];
  readonly height: number;
  readonly width: number;
  readonly channels: number;
  /** Bytes, as frames x height x width x channels. */
  readonly input: string;
  readonly output: string;
}

export interface PatternsPayload {
  readonly axis: number;
  readonly positions: readonly number[];
  readonly patterns: readonly (readonly number[])[];
  readonly spectrum: readonly number[];
}

export interface StepPayload {
  readonly stage: string;
  readonly step: number;
  readonly loss: number;
}

export interface LinksPayload {
  readonly bins: number;
  /** bins x bins */
  readonly counts: readonly number[];
  /** The vertices in each community, and last the outliers. */
  readonly sizes: readonly number[];
}

export interface Payload {
  readonly axes: readonly AxisPayload[];
  readonly cells?: CellsPayload;
  readonly events?: { readonly listed: readonly EventPayload[]; readonly count: number };
  readonly pictures?: PicturesPayload;
  readonly patterns?: readonly PatternsPayload[];
  readonly links?: LinksPayload;
  readonly history: readonly StepPayload[];
}

// What a report embeds for its script to draw. Arrays of bytes are base64.
import type { CleanEvent } from "@lowrank/core";
import type { Packed, PackedLabels } from "./packing.js";

export interface AxisPayload {
  readonly name: string;
  readonly length: number;
  /** By index, for the positions that are shown. Absent if positions are just numbered. */
  readonly labels?: Record<number, string>;
}

// A cell's status, as in the result.
export const UNTOUCHED = 0;
export const FILLED = 1;
export const REPLACED = 2;
export const LISTED = 3;
export const EMPTY = 4;

export interface SeriesPayload {
  /** Its number among all series, and the indices of its first cell. */
  readonly line: number;
  readonly cell: readonly number[];
  /** As a review spells it. */
  readonly name: string;
  readonly error?: number;
  /** `moved` is the change of its total, as a share. */
  readonly tally?: Readonly<Record<"filled" | "replaced" | "listed" | "moved", number>>;
}

export interface TracePayload {
  readonly readings: Packed;
  /** A byte for each reading. */
  readonly status: string;
  /** For each filled or replaced cell: its new value and, if there are intervals, its two bounds. */
  readonly fills: Packed;
}

/** Series along one axis. The first of them have their readings, each at the same steps. */
export interface TracesPayload {
  readonly axis: number;
  readonly seriesCount: number;
  readonly series: readonly SeriesPayload[];
  /** Absent if no step is left out. */
  readonly steps?: Packed;
  readonly labels?: PackedLabels;
  readonly lines: readonly TracePayload[];
  /** The coverage is absent if the caller chose it. */
  readonly interval?: { readonly coverage?: number };
  /** Whether the order of the steps means something, so that a line may join them. */
  readonly isOrdered: boolean;
}

/** The level of a heatmap's cell that has no value. The others run from 0 to `TOP_LEVEL`. */
export const NO_LEVEL = 255;
export const TOP_LEVEL = 254;

/** Bytes at all combinations of some positions along each axis, in row-major order. */
export interface HeatmapPayload {
  readonly positions: readonly (readonly number[])[];
  /** Along this axis a position stands for `bin` steps from there on. */
  readonly axis: number;
  readonly bin: number;
  /** The values at the lowest and the highest level, unless each slice along `unitAxis` has its own. */
  readonly range?: readonly [number, number];
  readonly unitAxis?: number;
  readonly input: string;
  readonly cleaned: string;
  /** The shares of the steps that were filled, and that were replaced, as levels rounded up. */
  readonly filled: string;
  readonly replaced: string;
}

export interface EventPayload extends Omit<CleanEvent, "score" | "firstCell" | "lastCell"> {
  readonly score: number | null;
  /** The indices of its first and its last cell. In a picture these are the corners of a box. */
  readonly first: readonly number[];
  readonly last: readonly number[];
}

export interface EventsPayload {
  readonly listed: readonly EventPayload[];
  readonly count: number;
  /** The axis that they run along. */
  readonly axis: number;
  /** Whether they are boxes of a picture, in which only some cells may be wrong. */
  readonly areRegions: boolean;
  /** The command that applies the saved review. */
  readonly rerun?: string;
}

/** A part of a frame, of which every `step`th pixel is held. */
export interface PatchPayload extends Readonly<Record<"top" | "left" | "height" | "width" | "step", number>> {
  /** Bytes, as height x width x channels. */
  readonly input: string;
  /** Four bits for each pixel, the low ones first. */
  readonly status: string;
  /** Bytes, for the pixels whose status is not `UNTOUCHED`. */
  readonly output: string;
}

export interface FramePayload {
  readonly index: number;
  readonly label: string;
  /** The whole frame and then, if that is thinned, the surroundings of its events in full. */
  readonly patches: readonly PatchPayload[];
}

/** Which axes of the data make a picture. */
export interface PictureAxes {
  readonly row: number;
  readonly column: number;
  readonly colour?: number;
  readonly frames: readonly number[];
}

export interface PicturesPayload {
  readonly isBackground: boolean;
  readonly axes: PictureAxes;
  readonly channels: number;
  /** Whether the bytes are the data's own values. */
  readonly isExact: boolean;
  readonly frames: readonly FramePayload[];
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
  readonly traces?: TracesPayload;
  readonly heatmap?: HeatmapPayload;
  readonly events?: EventsPayload;
  readonly pictures?: PicturesPayload;
  readonly patterns?: readonly PatternsPayload[];
  readonly links?: LinksPayload;
  readonly history: readonly StepPayload[];
}

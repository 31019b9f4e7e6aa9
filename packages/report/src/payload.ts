// What a report embeds for its script to draw. Arrays of numbers are base64.

export interface AxisPayload {
  readonly name: string;
  readonly length: number;
  /** By index, for the positions that are shown. Absent if positions are just numbered. */
  readonly labels?: Record<number, string>;
  /** Its slices are different quantities, and need a colour scale each. */
  readonly hasOwnUnits: boolean;
}

export const KEPT = 0;
export const FILLED = 1;
export const FLAGGED = 2;

/** The cells at all combinations of some positions along each axis, in row-major order. */
export interface SamplePayload {
  readonly positions: readonly (readonly number[])[];
  /** float32 */
  readonly cleaned: string;
  /** A byte for each cell: KEPT, FILLED or FLAGGED. */
  readonly status: string;
  /** float32, for flagged cells only. */
  readonly observed: string;
  /** float32 pairs of bounds, for cells that were not kept. */
  readonly bounds?: string;
}

export interface CellsPayload {
  readonly overview: SamplePayload;
  /** Unthinned stretches of the series through the worst anomalies, if the overview is thinned. */
  readonly excerpts: readonly SamplePayload[];
  readonly seriesAxis: number;
  /** The position of each cell in the table of anomalies. */
  readonly worst: readonly (readonly number[])[];
  readonly typicalError: number | null;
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
  readonly pictures?: PicturesPayload;
  readonly patterns?: readonly PatternsPayload[];
  readonly links?: LinksPayload;
  readonly history: readonly StepPayload[];
}

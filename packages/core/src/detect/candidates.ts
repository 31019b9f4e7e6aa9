import type { GridValues } from "../arrays/grid.js";
import type { Run } from "../run/run.js";
import type { BoundSchema } from "../schema/bound.js";
export const EVENT_KINDS = ["spike", "stuck", "shift", "scale", "drift", "noise", "other", "range"] as const;
export type EventKind = (typeof EVENT_KINDS)[number];

/** `replaced` cells are contradicted by the rest of the data. `kept` ones are only unusual. `removed` ones are left empty. */
export const EVENT_ACTIONS = ["replaced", "kept", "removed"] as const;
export type EventAction = (typeof EVENT_ACTIONS)[number];

/** Who decided: lowrank's own tests, the schema with the data's flags, or a person's review. */
export const EVENT_ORIGINS = ["lowrank", "schema", "review"] as const;
export type EventOrigin = (typeof EVENT_ORIGINS)[number];

/** Cells that may be wrong: a stretch of one series, or a region of a picture. */
export interface Candidate {
  /** A stretch's are in the order of time. */
  readonly cells: Float64Array;
  readonly kind: EventKind;
  readonly action: EventAction;
  readonly by: EventOrigin;
  /** How far it stands out, in units of the usual misfit. */
  readonly score: number;
  /** The chance that it is a fault, if the test that found it is calibrated. */
  readonly probability?: number;
  readonly isRegion?: boolean;
}

export interface Detection {
  /** Set if wrong cells are so many that they hide each other from the detector. A robust fit then judges the rest. */
  readonly isRiddled?: boolean;
  /** Where two share a cell, the first stands. */
  readonly candidates: readonly Candidate[];
  /** The range of the sound cells, if no fill should leave it. */
  readonly extent?: readonly [lowest: number, highest: number];
  /** The fields that are bad throughout, and how many times worse they are predicted than the others. */
  readonly strangers?: ReadonlyMap<number, number>;
}

/** Finds the faults that a model would otherwise learn, before there is one. Holes are NaN. It may decline the data. */
export type Detector = (grid: GridValues, schema: BoundSchema, run: Run) => Promise<Detection | undefined>;

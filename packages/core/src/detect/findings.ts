export type EventKind = "spike" | "stuck" | "shift" | "scale" | "drift" | "noise" | "other";
export const EVENT_KINDS: readonly EventKind[] = ["spike", "stuck", "shift", "scale", "drift", "noise", "other"];

/** `replaced` cells are contradicted by the rest of the data. `kept` ones are only unusual. */
export type EventAction = "replaced" | "kept";
export const EVENT_ACTIONS: readonly EventAction[] = ["replaced", "kept"];

/** Cells of one series that were singled out before the fit. */
export interface Finding {
  /** In the order of time. */
  readonly cells: Float64Array;
  readonly kind: EventKind;
  readonly action: EventAction;
  readonly score: number;
  /** How far off the cells were thought to be, in all. The fit may find them closer. A reviewer's finding has none. */
  readonly misfit?: number;
}

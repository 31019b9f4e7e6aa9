// All that a monitor remembers, and its stored form. What was learned is not stored, only the rows it was learned from.

import { joined } from "../arrays/permute.js";
import { range } from "../arrays/shape.js";
import type { NdArray } from "../arrays/types.js";
import { EVENT_KINDS, type EventKind } from "../detect/candidates.js";
import { InputError } from "../errors.js";
import { code } from "../fill/estimators/saved.js";
import type { Setting } from "./setting.js";

/** What is known against a reading. These are stored, so they never change. */
export const MARK = { sound: 0, suspect: 1, spike: 2, fault: 3 } as const;

/** One step of the clock. A step for which no row came has no label. */
export interface Step {
  readonly time: number;
  readonly label: string;
  /** NaN is a hole. */
  readonly given: Float64Array;
  readonly marks: Uint8Array;
  /** What went out in place of the holes and the replaced readings. */
  readonly fills: Float64Array;
}

/** An event that is still open. */
export interface Fault {
  readonly id: number;
  readonly series: number;
  kind: EventKind;
  action: "replaced" | "kept";
  score: number;
  probability?: number;
  /** The numbers of its first and last step, and their labels. */
  first: number;
  last: number;
  start: string;
  end: string;
  cells: number;
  /** How many of its readings had gone out before they could be replaced. */
  missed: number;
  /** The sums of its readings, and of what was expected of them. */
  observed: number;
  expected: number;
  /** Its misfit of late. */
  offset: number;
  /** How many readings since its last have looked sound. */
  calm: number;
}

export interface State {
  /** The latest steps. `first` is the number of the oldest, counted from the start of the model's history. */
  readonly steps: Step[];
  first: number;
  /** The number of the first step that has not gone out. */
  pending: number;
  /** The trusted readings that were last learned from, row by row, and the number of their first step. */
  basis: Float64Array;
  basisFirst: number;
  open: Fault[];
  eventCount: number;
  /** By series, the number of the step at which a new level was last accepted. */
  accepted?: Record<number, number>;
  /** Of the latest row, if any has come. */
  time?: number;
}

const FORMAT_VERSION = 1;

export const stepOf = (given: Float64Array, time = Number.NaN, label = ""): Step => ({
  time,
  label,
  given,
  marks: new Uint8Array(given.length),
  fills: new Float64Array(given.length).fill(Number.NaN),
});

const rowsIn = (cells: Float64Array, width: number): Float64Array[] =>
  range(cells.length / width).map((row) => cells.slice(row * width, (row + 1) * width));

export function firstState({ series, history }: Setting): State {
  const steps = rowsIn(history, series.length).map((given) => stepOf(given));
  return { steps, first: 0, pending: steps.length, basis: history, basisFirst: 0, open: [], eventCount: 0 };
}

export function stateToArrays({ steps, basis, ...facts }: State, { series }: Setting): Record<string, NdArray> {
  const table = (data: NdArray["data"]): NdArray => ({ data, shape: [data.length / series.length, series.length] });
  const marks = new Uint8Array(steps.length * series.length);
  for (const [row, step] of steps.entries()) marks.set(step.marks, row * series.length);
  const names = series.map(({ name }) => name);
  const text = new TextEncoder().encode(JSON.stringify({ ...facts, names, labels: steps.map(({ label }) => label) }));
  return {
    state_version: code(FORMAT_VERSION),
    facts: { data: text, shape: [text.length] },
    times: { data: Float64Array.from(steps, ({ time }) => time), shape: [steps.length] },
    given: table(joined(steps.map(({ given }) => given))),
    fills: table(joined(steps.map(({ fills }) => fills))),
    marks: table(marks),
    basis: table(basis.slice()),
  };
}

function read(arrays: Readonly<Record<string, NdArray>>): { state: State; names: string[] } | undefined {
  const { names, labels, ...facts } = JSON.parse(new TextDecoder().decode(new Uint8Array(arrays.facts.data)));
  const tables = ["given", "fills", "marks"].map((name) => rowsIn(Float64Array.from(arrays[name].data), names.length));
  const [[given, fills, marks], times] = [tables, arrays.times.data];
  const steps = given.map(
    (own, row): Step => ({
      time: times[row],
      label: labels[row],
      given: own,
      fills: fills[row],
      marks: Uint8Array.from(marks[row]),
    }),
  );
  const state: State = { ...facts, steps, basis: Float64Array.from(arrays.basis.data) };
  const isWhole =
    [times, labels, ...tables].every(({ length }) => length === steps.length && length > 0) &&
    [state.first, state.basisFirst, state.eventCount, state.basis.length / names.length].every(Number.isInteger) &&
    state.pending >= state.first &&
    state.pending <= state.first + steps.length &&
    state.open.every(({ series, kind }) => series in names && EVENT_KINDS.includes(kind));
  return isWhole ? { state, names } : undefined;
}

export function stateFromArrays(arrays: Readonly<Record<string, NdArray>>, { series }: Setting): State {
  const version = arrays.state_version?.data[0];
  if (version === undefined) throw new InputError("this is not a monitor's state: it has no state version");
  if (version !== FORMAT_VERSION)
    throw new InputError(
      `the state has format version ${version}, and this release reads version ${FORMAT_VERSION}; upgrade lowrank`,
    );
  let found: ReturnType<typeof read>;
  try {
    found = read(arrays);
  } catch {
    // Whatever is wrong with it, the remedy is the same.
  }
  if (!found) throw new InputError("the state is damaged; start again without it");
  if (JSON.stringify(found.names) !== JSON.stringify(series.map(({ name }) => name)))
    throw new InputError("the state belongs to a model of other series; give that model, or start without the state");
  return found.state;
}

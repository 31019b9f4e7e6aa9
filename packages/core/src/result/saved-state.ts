// What a saved model remembers of its data, so that new data can be matched to it and judged beside it.
import { pick } from "../arrays/grid.js";
import { range, sizeOf } from "../arrays/shape.js";
import { asFloat64, takeSlices } from "../arrays/tensor.js";
import type { AxisHint, Shape, Tensor } from "../arrays/types.js";
import type { Judgement } from "../detect/judge.js";
import type { Screening } from "../detect/screen.js";
import type { Credential, Credentials } from "../detect/skill.js";
import { code, damaged, type SavedArrays, SavedReader, vector } from "../fill/estimators/saved.js";

export interface SavedAxis extends Pick<AxisHint, "name" | "kind" | "periods"> {
  readonly labels?: readonly string[];
}

export interface Recollection {
  readonly axes: readonly SavedAxis[];
  readonly codes: readonly number[];
  readonly credentials?: Credentials;
  /** The end of the record along its time axis, with holes where nothing sound was read, and its times. */
  readonly history?: { readonly axis: number; readonly values: Tensor; readonly times: Float64Array };
}

const MOST_LABELS = 100_000;
/** Enough steps to show habits and cycles, if that is not too many cells. */
const HISTORY = { steps: 1000, cycles: 6, cells: 250_000 };

function historyOf({ trusted, timeline }: Screening, { flagged }: Judgement, hints: readonly AxisHint[]): SavedArrays {
  const { shape, values } = trusted;
  const { instant, periods = [] } = (timeline && hints[timeline.axis]) ?? {};
  if (!timeline || !instant || timeline.isField) return {};
  const { axis } = timeline;
  const wanted = Math.max(HISTORY.steps, HISTORY.cycles * (periods[0] ?? 0));
  const steps = Math.min(shape[axis], wanted, Math.floor((HISTORY.cells * shape[axis]) / values.length));
  if (steps < 2) return {};
  const data = new Float64Array(values);
  for (const cell of flagged) data[cell] = Number.NaN;
  const first = shape[axis] - steps;
  return {
    judge_history: takeSlices({ data, shape }, axis, first, shape[axis]),
    judge_history_axis: code(axis),
    judge_history_times: vector(Float64Array.from(range(steps), (step) => instant(first + step))),
  };
}

export function saveRecollection(screening: Screening, verdict: Judgement, hints: readonly AxisHint[]): SavedArrays {
  const { shape, indices } = screening.given;
  const axes = shape.map((length, axis): SavedAxis => {
    const { name, kind, periods, label } = hints[axis] ?? {};
    const isNamed = label && kind !== "time" && !indices && length <= MOST_LABELS;
    return { name, kind, periods, labels: isNamed ? range(length).map((index) => label(index)) : undefined };
  });
  const labels = new TextEncoder().encode(JSON.stringify(axes));
  const { credentials } = verdict;
  return {
    labels: { data: labels, shape: [labels.length] },
    judge_codes: vector(Float64Array.from(screening.codes)),
    ...(credentials && {
      judge_credentials: { data: Float64Array.from(credentials.each.flat()), shape: [credentials.each.length, 4] },
      judge_axis: code(credentials.axis ?? -1),
    }),
    ...historyOf(screening, verdict, hints),
  };
}

function readAxes(data: ArrayLike<number> | undefined, shape: Shape): SavedAxis[] {
  try {
    const axes: SavedAxis[] = JSON.parse(new TextDecoder().decode(new Uint8Array(data ?? [])));
    const fits = ({ labels, periods = [] }: SavedAxis, axis: number): boolean =>
      periods.every(Number.isInteger) &&
      (!labels || (labels.length === shape[axis] && labels.every((label) => typeof label === "string")));
    if (axes.length === shape.length && axes.every(fits)) return axes;
  } catch {
    // Whatever is wrong with them, the remedy is the same.
  }
  throw damaged("labels");
}

function readHistory(saved: SavedReader, shape: Shape): Recollection["history"] {
  const [axis, times] = [saved.number("judge_history_axis"), saved.read("judge_history_times", undefined).data];
  const data = saved.arrays.judge_history?.data;
  if (!(axis in shape) || data?.length !== sizeOf(shape.with(axis, times.length))) throw damaged("judge_history");
  return { axis, times, values: { data: asFloat64(data), shape: shape.with(axis, times.length) } };
}

function readCredentials(saved: SavedReader, shape: Shape): Credentials {
  const axis = saved.number("judge_axis");
  const { data } = saved.read("judge_credentials", 1 + (shape[axis] ?? 0), 4);
  const each = range(data.length / 4).map(
    (row) =>
      [
        ...pick(
          data,
          range(4).map((n) => 4 * row + n),
        ),
      ] as unknown as Credential,
  );
  return { axis: axis in shape ? axis : undefined, each };
}

/** A model of format 1 remembers nothing. */
export function loadRecollection(arrays: SavedArrays, shape: Shape): Recollection {
  const saved = new SavedReader(arrays);
  const has = (part: RegExp): boolean => Object.keys(arrays).some((name) => part.test(name));
  const remembers = has(/^(labels|judge_)/);
  return {
    axes: remembers ? readAxes(arrays.labels?.data, shape) : shape.map(() => ({})),
    codes: remembers ? [...saved.read("judge_codes", undefined).data] : [],
    credentials: has(/^judge_(credentials|axis)/) ? readCredentials(saved, shape) : undefined,
    history: has(/^judge_history/) ? readHistory(saved, shape) : undefined,
  };
}

// Moves the fills of each row as little as it takes for the schema's relations to hold.

import { cellsWhere, pick } from "../arrays/grid.js";
import { lineStarts } from "../arrays/lines.js";
import { includes } from "../arrays/sorting.js";
import { clamp, sum } from "../arrays/statistics.js";
import type { NumericArray } from "../arrays/types.js";
import type { Judgement } from "../detect/judge.js";
import { loop } from "../loops/index.js";
import { type Limits, nearestAllowed } from "../schema/constraints.js";
import { type Relations, relationsOf, type Sum, shortfall } from "../schema/relations.js";

/** One row's values, of which those in `free` may still move. */
class Row {
  readonly values: Float64Array;
  readonly free = new Set<number>();

  constructor(
    private readonly relations: Relations,
    private readonly limits: readonly Limits[],
  ) {
    this.values = new Float64Array(limits.length);
  }

  /** On the field's own step, so that the relation outlasts the rounding of a file. */
  private move(field: number, wanted: number, isCertain = false): void {
    const { step, least } = this.relations.samples[field];
    const { floor, ceiling } = this.limits[field];
    const rounded = Math.max(
      least >= 0 ? 0 : -Infinity,
      step ? Math.round(wanted / step) / Math.round(1 / step) : wanted,
    );
    this.values[field] = isCertain ? clamp(rounded, floor, ceiling) : nearestAllowed(this.limits[field], rounded);
  }

  /** Two fills that are the wrong way round meet half way. Then each keeps to the readings, and to the fills before it. */
  keepOrders(): void {
    const { values, free } = this;
    const { orders } = this.relations;
    const broken = (): Relations["orders"] => orders.filter(([low, high]) => values[low] > values[high]);
    for (const [low, high] of broken())
      if (free.has(low) && free.has(high)) values[low] = values[high] = (values[low] + values[high]) / 2;
    if (broken().length === 0) return;
    const moving = new Set(free);
    for (const field of [...free, ...free]) {
      const fixed = orders.filter(
        (pair) => pair.includes(field) && pair.every((other) => other === field || !moving.has(other)),
      );
      for (const [low, high] of fixed)
        if (values[low] > values[high]) values[field] = values[field === low ? high : low];
      moving.delete(field);
    }
  }

  /** The shortfall is shared by the fields' variances, as in least squares. A lone hole has one right value. */
  private keepSum(own: Sum): void {
    const { samples } = this.relations;
    const free = own.fields.filter((field) => this.free.has(field)).sort((a, b) => samples[b].step - samples[a].step);
    const weights = free.map((field) => samples[field].deviation ** 2 || 1);
    // The second time round, each takes all that the others' limits have left.
    for (const takesAll of [false, true]) {
      for (const [n, field] of free.entries()) {
        const rest = shortfall(own, (term) => this.values[term]) * own.signs[own.fields.indexOf(field)];
        if (Number.isNaN(rest)) return;
        this.move(
          field,
          this.values[field] + rest * (takesAll ? 1 : weights[n] / sum(weights.slice(n))),
          free.length === 1,
        );
      }
    }
    for (const field of free) this.free.delete(field);
  }

  /** The sum with the fewest holes goes first, since it may settle another's. */
  keepSums(): void {
    const holes = ({ fields }: Sum): number => fields.filter((field) => this.free.has(field)).length;
    for (const left = [...this.relations.sums]; left.length > 0; )
      this.keepSum(left.sort((a, b) => holes(b) - holes(a)).pop() as Sum);
  }
}

/** The rows with a hole or a flagged cell at one of these offsets. */
const rowsWithFills = loop(
  (values: NumericArray, flagged: Float64Array, starts: Float64Array, offsets: Float64Array): Int32Array =>
    cellsWhere(starts.length, (row) => {
      for (const offset of offsets)
        if (Number.isNaN(values[starts[row] + offset]) || includes(flagged, starts[row] + offset)) return true;
      return false;
    }),
  () => [cellsWhere, includes],
);

/** In place. An exact fit knows better than an order that was only seen to hold. */
export function keepRelations({ schema, input, expected, flagged, limits }: Judgement, isExact: boolean): void {
  const relations = relationsOf(schema, input);
  if (!relations) return;
  const { stride, fieldAxis } = relations;
  const row = new Row(relations, limits);
  const starts = lineStarts(input.shape, fieldAxis);
  const used = [...relations.orders, ...relations.sums.map(({ fields }) => fields)].flat();
  const offsets = Float64Array.from(new Set(used), (field) => field * stride);
  for (const first of pick(starts, rowsWithFills(input.values, flagged, starts, offsets))) {
    const changed: number[] = [];
    for (let field = 0, cell = first; field < limits.length; field++, cell += stride) {
      const isKept = !Number.isNaN(input.values[cell]) && !includes(flagged, cell);
      row.values[field] = isKept ? input.values[cell] : expected[cell];
      if (!isKept && !Number.isNaN(expected[cell])) changed.push(field);
    }
    if (changed.length === 0) continue;
    row.free.clear();
    for (const field of changed) row.free.add(field);
    if (!isExact) row.keepOrders();
    row.keepSums();
    for (const field of changed) expected[first + field * stride] = row.values[field];
  }
}

// What the kind of the data and the roles of its axes are inferred from.

import { evenlySpread, type GridValues, pick, type Sample, sampleAt } from "../../arrays/grid.js";
import { lineStarts } from "../../arrays/lines.js";
import { CLEAR_LEAD, type Likeness, likenessAlong } from "../../arrays/order.js";
import { Random } from "../../arrays/random.js";
import { drawPositions } from "../../arrays/sample.js";
import { indexAlong, longAxes, range, stridesOf } from "../../arrays/shape.js";
import { sliceMedians } from "../../arrays/slices.js";
import { deviationAt, median, withoutNaN } from "../../arrays/statistics.js";
import type { Shape } from "../../arrays/types.js";
import { loop } from "../../loops/index.js";
import type { AxisHint } from "../hints.js";
import type { AxisRole, SchemaAxis } from "../types.js";

const SAMPLED = 6000;
/** A few sensors in a row may be alike without being a picture. Wrong cells lower the lead, but hardly the ratio. */
const SMOOTH = { length: 16, lead: 0.5, leadIfDamaged: 0.05, ratio: 0.42, leadOfThree: 0.25 };
/** Columns in rising units are in order too, but a step from one to the next is this many times one down a column. */
const COARSE = 20;
const GEOGRAPHIC = /^([xy]|r?lat(itude)?|r?lon(gitude)?|northing|easting)$/i;
const SPECTRAL = /wave ?(length|number)|raman|(^|[^a-z])(nm|cm-1|m\/z)([^a-z]|$)/i;
const ROLE_OF_HINT = { time: "time", category: "entity", variable: "field" } as const;

/** The offsets of the cells about a cell in its own slice of the axis. */
function pooledAcross({ shape }: GridValues, axis: number): Float64Array {
  const steps = [-2, -1, 0, 1, 2];
  // A shorter axis holds colours, whose levels differ.
  const others = longAxes(shape)
    .filter((other) => other !== axis && shape[other] >= steps.length)
    .slice(-2);
  const strides = stridesOf(shape);
  const offsets = others.reduce(
    (found, other) => found.flatMap((offset) => steps.map((step) => offset + step * strides[other])),
    [0],
  );
  return new Float64Array(offsets);
}

/** For the lines with these first cells, against those one `stride` along an axis of this length. */
const levelChanges = loop(
  (
    values: GridValues["values"],
    firsts: Float64Array,
    offsets: Float64Array,
    stride: number,
    length: number,
  ): Float64Array => {
    const lineAt = (start: number): Float64Array => withoutNaN(offsets.map((offset) => values[start + offset]));
    return firsts.map((start) => {
      const own = lineAt(start);
      const level = median(own);
      const step = indexAlong(start, stride, length) === 0 ? stride : -stride;
      return (
        Math.abs(median(lineAt(start + step)) - level) /
        deviationAt(
          own.map((value) => value - level),
          0.9,
        )
      );
    });
  },
  () => [deviationAt, indexAlong, median, withoutNaN],
);

export class Evidence {
  /** The roles that the user, or else the file, gives. */
  readonly declared: readonly (AxisRole | undefined)[];
  readonly sample: Sample;
  readonly likeness: readonly Likeness[];
  /** The same with the noise averaged out across each axis. It is measured only if the array may hold pictures. */
  readonly calmLikeness: readonly Likeness[];
  readonly long: readonly number[];

  constructor(
    readonly excerpt: GridValues,
    readonly shape: Shape,
    readonly hints: readonly AxisHint[],
    readonly patched: readonly Partial<SchemaAxis>[],
  ) {
    const { values } = excerpt;
    const isMap = hints.filter(({ name = "" }) => GEOGRAPHIC.test(name)).length === 2 && !excerpt.indices;
    this.declared = hints.map(
      ({ role, kind, name = "" }, axis) =>
        patched[axis].role ??
        role ??
        (kind !== "time" && SPECTRAL.test(name) ? "band" : undefined) ??
        (kind ? ROLE_OF_HINT[kind] : isMap && GEOGRAPHIC.test(name) ? "space" : undefined),
    );
    this.sample = sampleAt(excerpt, drawPositions(values, SAMPLED / values.length, new Random(0)));
    // Where most cells are holes, few have a neighbour.
    const rarity = Math.min(SAMPLED, values.length) / (this.sample.values.length + 1);
    const voters = sampleAt(excerpt, drawPositions(values, (SAMPLED * rarity ** 2) / values.length, new Random(0)));
    this.likeness = shape.map((_, axis) => likenessAlong(excerpt, voters, axis));
    this.long = longAxes(shape);
    const mayBeSmooth = this.likeness.filter(({ lead }) => lead > SMOOTH.leadIfDamaged).length > 1;
    this.calmLikeness = this.likeness.map((plain, axis) =>
      mayBeSmooth ? likenessAlong(excerpt, voters, axis, pooledAcross(excerpt, axis)) : plain,
    );
  }

  withRole(role?: AxisRole): number[] {
    return this.long.filter((axis) => this.declared[axis] === role);
  }

  isOrdered(axis: number): boolean {
    const { lead, step } = this.likeness[axis];
    return lead > CLEAR_LEAD && !this.likeness.some((other) => step > COARSE * other.step);
  }

  isSmooth(axis: number): boolean {
    const { lead, ratio } = this.calmLikeness[axis];
    // Sensors by day and hour are never in order along all three.
    const isOneOfThree = this.calmLikeness.filter((other) => other.lead > SMOOTH.leadOfThree).length > 2;
    const isAlike =
      lead > (isOneOfThree ? SMOOTH.leadOfThree : SMOOTH.lead) || (lead > SMOOTH.leadIfDamaged && ratio < SMOOTH.ratio);
    return isAlike && this.shape[axis] >= SMOOTH.length;
  }

  /** A matrix whose columns have names, other than those that a reader makes up. */
  get hasNamedColumns(): boolean {
    const label = this.shape.length === 2 ? this.hints[1].label : undefined;
    return this.declared[1] === "field" || (label !== undefined && !/^column \d+$/.test(label(0)));
  }

  /** How far the slices' medians spread, as a share of the spread of all cells. */
  levelSpread(axis: number): number {
    const spreadOf = (values: Float64Array): number => {
      const middle = median(values);
      return deviationAt(
        values.map((value) => value - middle),
        0.9,
      );
    };
    // Neighbouring slices are pooled, so that each median rests on enough cells.
    const { indices, shape, values } = this.sample;
    const pools = Math.min(shape[axis], 12);
    const pooled = { shape: [pools], indices: [indices[axis].map((index) => (index * pools) / shape[axis])] };
    return spreadOf(withoutNaN(sliceMedians(pooled, 0, values))) / spreadOf(values);
  }

  /** How far the level of a line along `axis` lies from that of the next line along `other`, in its own spreads. */
  levelChange(axis: number, other: number): number {
    const { shape, values } = this.excerpt;
    const [starts, strides] = [lineStarts(shape, axis), stridesOf(shape)];
    const offsets = Float64Array.from(range(shape[axis]), (n) => n * strides[axis]);
    const firsts = pick(starts, evenlySpread(starts.length, 199));
    const changes = levelChanges(values, firsts, offsets, strides[other], shape[other]);
    return median(withoutNaN(changes));
  }
}

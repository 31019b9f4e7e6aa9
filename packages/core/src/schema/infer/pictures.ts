// Whether an array holds pictures, and of what kind.

import { sizeOf } from "../../arrays/shape.js";
import type { AxisRole, KindName } from "../types.js";
import type { Evidence } from "./evidence.js";

export const PICTURE_KINDS: readonly KindName[] = ["picture", "video", "cube", "volume", "maps"];

const MOST_COLOURS = 4;
/** A grey picture is at most this many times as long as it is wide. A longer matrix holds series. */
const LONGEST_STRIP = 4;
/** The axes of a volume are equally smooth, within this factor. */
const SAME_STEP = 2;
/** Its slices may be thicker than its pixels are wide, so their steps differ by up to this factor. */
const THICKEST = 4;
/** Pictures are in no order if their neighbours in the stack have no more lead than this. */
const LEAST_LEAD = 0.05;
/** The frames of a clip are about equally bright. The bands of a cube differ by this share of all variation. */
const BAND_SPREAD = 0.35;
const THIRD_AXIS: Partial<Record<KindName, AxisRole>> = { video: "time", maps: "time", cube: "band", volume: "space" };

/** The log of the factor by which one axis is smoother than another. */
const unlikeness = ({ calmLikeness }: Evidence, a: number, b: number): number =>
  Math.abs(Math.log(calmLikeness[a].ratio / calmLikeness[b].ratio)) || 0;

/** Of some axes, the two neighbours that are most alike, in their smoothness and their lengths. */
function likestPair(evidence: Evidence, axes: readonly number[]): number[] {
  const cost = ([a, b]: number[]): number =>
    unlikeness(evidence, a, b) + Math.abs(Math.log(evidence.shape[a] / evidence.shape[b]));
  const pairs = axes.slice(1).map((axis, n) => [axes[n], axis]);
  return pairs.sort((a, b) => cost(a) - cost(b))[0] ?? [];
}

/** The axes of the pictures' rows and columns, if there are any. */
export function planeOf(evidence: Evidence, kind?: KindName): number[] {
  const { shape, long, likeness, patched, excerpt } = evidence;
  const declared = evidence.withRole("space");
  if (excerpt.indices || (kind && !PICTURE_KINDS.includes(kind))) return [];
  if (declared.length >= 2) return declared;
  const smooth = evidence.withRole(undefined).filter((axis) => evidence.isSmooth(axis));
  if (!kind) {
    const plane = likestPair(evidence, smooth);
    const isStrip = Math.max(...plane.map((axis) => shape[axis])) ** 2 >= LONGEST_STRIP * sizeOf(shape);
    return isStrip || evidence.hasNamedColumns || evidence.withRole("field").length > 0 ? [] : plane;
  }
  if (smooth.length >= 2) return likestPair(evidence, smooth);
  const free = long.filter((axis) => (patched[axis].role ?? "space") === "space");
  const rank = (axis: number): number => (shape[axis] > MOST_COLOURS ? likeness[axis].lead : -2);
  return free.length < 2 ? [] : free.sort((a, b) => rank(b) - rank(a)).slice(0, 2);
}

/** The role of an axis across the pictures. */
export function roleAcross(evidence: Evidence, axis: number, plane: readonly number[], kind?: KindName): AxisRole {
  const { shape, likeness, calmLikeness, declared } = evidence;
  const isShort = shape[axis] <= MOST_COLOURS;
  if (declared[axis]) return declared[axis] === "colour" && !isShort ? "band" : declared[axis];
  if (isShort && (axis === 0 || axis === shape.length - 1)) return "colour";
  const given = kind && THIRD_AXIS[kind];
  if (given) return given;
  // Among many holes, pooling adds more noise than a slow clip has motion.
  if (kind || Math.max(likeness[axis].lead, calmLikeness[axis].lead) <= LEAST_LEAD) return "entity";
  const isLikePlane = plane.every(
    (own) =>
      unlikeness(evidence, axis, own) < Math.log(SAME_STEP) &&
      !(Math.abs(Math.log(calmLikeness[axis].step / calmLikeness[own].step)) > Math.log(THICKEST)) &&
      shape[own] < LONGEST_STRIP * shape[axis],
  );
  if (isLikePlane && evidence.isSmooth(axis) && plane.length < 3) return "space";
  return evidence.levelSpread(axis) > BAND_SPREAD ? "band" : "time";
}

export function pictureKind({ hints }: Evidence, roles: readonly AxisRole[]): KindName {
  if (roles.filter((role) => role === "space").length > 2) return "volume";
  if (!roles.includes("time")) return roles.includes("band") ? "cube" : "picture";
  // Frames are counted, and maps are dated.
  return hints[roles.indexOf("time")].label ? "maps" : "video";
}

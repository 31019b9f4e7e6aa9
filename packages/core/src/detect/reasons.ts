// Why an event was raised, in a sentence with the evidence.

import { range } from "../arrays/shape.js";
import { clamp } from "../arrays/statistics.js";
import type { SchemaField } from "../schema/types.js";
import type { EventAction, EventKind, EventOrigin } from "./candidates.js";

/** The powers of ten that a float64 holds exactly. */
const POWERS = range(23).map((exponent) => Number(`1e${exponent}`));

interface Evidence {
  readonly kind: EventKind;
  readonly action: EventAction;
  readonly by: EventOrigin;
  readonly cells: number;
  readonly score: number;
  readonly observed: number;
  readonly expected: number;
  readonly isRegion?: boolean;
}

/** `toPrecision` takes several times as long, and a result may have ten thousand events. */
function withDigits(value: number, digits: number): number {
  const decimals = digits - 1 - Math.floor(Math.log10(Math.abs(value)));
  if (!(Math.abs(decimals) < POWERS.length)) return Number(value.toPrecision(digits));
  const size =
    decimals < 0
      ? Math.round(Math.abs(value) / POWERS[-decimals]) * POWERS[-decimals]
      : Math.round(Math.abs(value) * POWERS[decimals]) / POWERS[decimals];
  return value < 0 ? -size : size;
}

/** Three digits, or as many as tell the number from another. */
function spell(value: number, other = 0): string {
  const more = Math.ceil(Math.log10(Math.abs(value / (value - other))));
  return `${withDigits(value, clamp(more + 2 || 3, 3, 12))}`;
}

function faultOf({ kind, cells, observed, expected, isRegion }: Evidence): string {
  const read = spell(observed, expected);
  const where = Number.isNaN(expected) ? "" : ` where about ${spell(expected, observed)} was expected`;
  if (isRegion && kind === "spike")
    return `${cells === 1 ? "A cell is" : `${cells} cells are`} far from what the neighbours predict`;
  if (isRegion) return `${cells} cells together read ${read} on average${where}`;
  if (cells === 1) return `It reads ${read}${where}`;
  const sentences: Partial<Record<EventKind, string>> = {
    stuck: `It stays at ${read} for ${cells} readings${where}`,
    shift: `It jumps to another level, and reads ${read} on average${where}`,
    scale: `It reads ${spell(observed / expected, 1)} times what was expected`,
    drift: `It drifts away, and reads ${read} on average${where}`,
    noise: `Its ${cells} readings scatter far more than usual`,
  };
  return sentences[kind] ?? `Its ${cells} readings are ${read} on average${where}`;
}

export function reasonFor(event: Evidence, { constraints = {}, replace }: SchemaField): string {
  const { kind, action, by, score, observed } = event;
  if (by === "review") return `The review has it ${action}.`;
  const spared = replace === false ? " The schema forbids replacing it." : "";
  if (kind === "range") {
    const { minimum = -Infinity, maximum } = constraints;
    const [side, limit] =
      observed < minimum ? ["below the minimum", minimum] : ["above the maximum", maximum ?? minimum];
    return `It reads ${spell(observed, limit)}, ${side} of ${limit}.${spared}`;
  }
  if (by === "schema") return `The data's own flags reject it.${spared}`;
  const size = Number.isFinite(score) && kind !== "stuck" ? `, ${withDigits(score, 2)} times the usual misfit` : "";
  return `${faultOf(event)}${size}.${spared}`;
}

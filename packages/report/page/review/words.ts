// What the page calls things, and what it says that they mean.
import { counted, shorten } from "../../src/text.js";
import { element } from "../dom.js";
import type { Action, Entry } from "./review.js";

const KINDS: Readonly<Record<string, string>> = {
  spike: "A lone reading, far from what its neighbours and the other series suggest.",
  stuck: "One value, repeated for far longer than is usual.",
  shift: "Off by a constant.",
  scale: "Off by a factor, as in another unit.",
  drift: "Off by more and more, and then back at once.",
  noise: "Far noisier than usual.",
  range: "Outside the limits that the schema gives.",
  other: "Several wrong readings together, another sensor's readings, or a stretch that a flag or a review names.",
};

export const ACTIONS: Readonly<Record<Action, { verb: string; key: string; meaning: string }>> = {
  kept: { verb: "Keep", key: "k", meaning: "The readings stay as they came." },
  replaced: { verb: "Replace", key: "r", meaning: "The readings give way to what the rest of the data predicts." },
  removed: { verb: "Remove", key: "x", meaning: "The readings are taken out, and the cells stay empty." },
};

const TERMS = {
  probability: "The estimated chance that the event is a fault, and not something that really happened.",
  score: "How many times further off it is than is usual for its series.",
  interval:
    "Where the true value of a filled or replaced cell should lie. A 90% interval held it for nine in ten of the readings that were hidden from the fit.",
};

const KEYS = {
  "N, P": "The next and the previous event. In the list, the arrow keys do that too.",
  "K, R, X": "Keep, replace or remove the event.",
  "Control+Z, Control+Y": "Undo and redo.",
  "On a plot": "Left and right go from reading to reading, + and − zoom, and M marks a stretch there.",
  "On an edge": "Left and right move it by a step, or by ten with Shift.",
  "On a picture": "The arrow keys move about, and + and − zoom.",
};

export const titleOf = (series: string): string => shorten(series, 80) || "the series";

export const reasonOf = ({ reason, kind }: Entry): string => reason || (KINDS[kind] ?? "");

export const spanOf = ({ start, end, cells }: Entry): string =>
  start === end && cells <= 1 ? shorten(start) : `${shorten(start)} to ${shorten(end)}, ${counted(cells, "reading")}`;

export function evidenceOf({ probability, score, by }: Entry): string {
  if (by === "review" || by === "schema") return `by the ${by}`;
  const chance = probability === undefined ? [] : [`probability ${Math.min(99, Math.round(100 * probability))}%`];
  return [...chance, ...(score ? [`score ${score}`] : [])].join(", ");
}

export function glossary(): HTMLElement {
  const list = (heading: string, terms: Readonly<Record<string, string>>): HTMLElement => {
    const items = Object.entries(terms).flatMap(([term, text]) => [element("dt", {}, term), element("dd", {}, text)]);
    return element("details", {}, element("summary", {}, heading), element("dl", { className: "terms" }, ...items));
  };
  const actions = Object.fromEntries(Object.entries(ACTIONS).map(([action, { meaning }]) => [action, meaning]));
  return element("div", {}, list("What the words mean", { ...KINDS, ...actions, ...TERMS }), list("Keys", KEYS));
}

import type { AxisPayload } from "../src/payload.js";
import { spread } from "../src/thinning.js";

/** Okabe and Ito's palette, whose colours stay apart with any colour blindness. */
export const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#888888", "#f0e442"];
export const [BLUE, VERMILION] = PALETTE;

/** Strings become text nodes, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const note = (text = ""): HTMLElement => element("p", { className: "note" }, text);

export const labelAt = ({ labels }: AxisPayload, index: number): string => labels?.[index] ?? String(index);

export const group = (className: string, ...children: (Node | string)[]): HTMLElement =>
  element("div", { className }, ...children);

export const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value));

/** A figure that is drawn at the width it gets, and again when that changes or on `redraw`. */
export function figure(title: string, draw: (width: number) => Node): { node: HTMLElement; redraw: () => void } {
  const canvas = element("div");
  const node = element("figure", {}, ...(title ? [element("figcaption", {}, title)] : []), canvas);
  let width = 0;
  const redraw = (): void => {
    if (width > 0) canvas.replaceChildren(draw(width));
  };
  new ResizeObserver(() => {
    if (node.clientWidth === width) return;
    width = node.clientWidth;
    requestAnimationFrame(redraw);
  }).observe(node);
  return { node, redraw };
}

export function slider(
  name: string,
  labels: readonly string[],
  value: number,
  choose: (n: number) => void,
): HTMLElement {
  const input = element("input", { type: "range", min: "0", max: String(labels.length - 1), value: String(value) });
  const output = element("output");
  const show = (): void => {
    output.value = labels[input.valueAsNumber];
    input.ariaValueText = output.value;
  };
  Object.assign(input, { ariaLabel: name, autocomplete: "off" });
  input.oninput = () => {
    show();
    choose(input.valueAsNumber);
  };
  show();
  return element("label", {}, name, input, output);
}

export function menu(name: string, labels: readonly string[], value: number, choose: (n: number) => void): HTMLElement {
  // A browser would restore the choice after Back, and tell no one.
  const select = element(
    "select",
    { ariaLabel: name, autocomplete: "off" },
    ...labels.map((label) => element("option", {}, label)),
  );
  select.selectedIndex = value;
  select.onchange = () => choose(select.selectedIndex);
  return element("label", {}, name, select);
}

/** A label cut to fit an axis. */
export const clip = (label: string, length: number): string =>
  label.length > length ? `${label.slice(0, length - 1)}…` : label;

/** The least of 1, 2 or 5 times a power of ten that is no less than the given step. */
export const roundStep = (least: number): number =>
  [1, 2, 5, 10].map((digit) => digit * 10 ** Math.floor(Math.log10(least))).find((size) => size >= least) ?? least;

/** At most `count` numbers below `length`, a round step apart. */
export function roundTicks(length: number, count: number): number[] {
  const step = roundStep(Math.max(1, length / count));
  return Array.from({ length: Math.ceil(length / step) }, (_, n) => n * step);
}

/** Options for an x axis that has a few of the positions as ticks, as many as their labels leave room for. */
export function labelledTicks(axis: AxisPayload, positions: readonly number[], width: number, byRank = false) {
  const text = (index: number): string => clip(labelAt(axis, index), 20);
  const longest = Math.max(...positions.map((index) => text(index).length));
  const count = clamp(Math.floor(width / (6 * longest + 16)), 1, Math.min(positions.length, 8));
  const ranks = axis.labels ? spread(positions.length, count) : roundTicks(positions.length, count);
  return {
    label: axis.name,
    labelAnchor: "center",
    labelArrow: false,
    ticks: ranks.map((rank) => (byRank ? rank + 0.5 : positions[rank])),
    tickFormat: (tick: number): string => text(byRank ? positions[Math.floor(tick)] : tick),
  } as const;
}

export const button = (
  name: string,
  onclick: () => void,
  properties: Partial<HTMLButtonElement> = {},
): HTMLButtonElement => element("button", { type: "button", onclick, ...properties }, name);

/** Runs the command for a key such as `k`, `Shift+ArrowLeft` or `Control+z`, unless the key is typed into a field. */
export function onKeys(target: Node, commands: Readonly<Record<string, () => void>>, isActive = () => true): void {
  target.addEventListener("keydown", (event) => {
    const { key, shiftKey, ctrlKey, metaKey, altKey, defaultPrevented } = event as KeyboardEvent;
    const isSign = key.length === 1 && !/[a-z]/i.test(key);
    const modifiers = `${ctrlKey || metaKey ? "Control+" : ""}${shiftKey && !isSign ? "Shift+" : ""}`;
    const command = commands[modifiers + (key.length === 1 ? key.toLowerCase() : key)];
    if (!command || !isActive() || altKey || defaultPrevented || (event.target as Element).closest("input, select"))
      return;
    event.preventDefault();
    command();
  });
}

export interface Drag {
  readonly move: (event: PointerEvent) => void;
  /** Gets no event if the browser took the gesture over, as it does to scroll. */
  readonly end: (event?: PointerEvent) => void;
}

/** Follows a drag by mouse, pen or finger. */
export function onDrag(target: HTMLElement, start: (event: PointerEvent) => Drag | undefined): void {
  target.onpointerdown = (pressed) => {
    const drag = pressed.button === 0 && pressed.isPrimary ? start(pressed) : undefined;
    if (!drag) return;
    pressed.stopPropagation();
    target.setPointerCapture(pressed.pointerId);
    const listening = new AbortController();
    const listen = (type: "pointermove" | "pointerup" | "pointercancel", then: (event: PointerEvent) => void): void =>
      target.addEventListener(
        type,
        (event) => {
          if (event.pointerId !== pressed.pointerId) return;
          if (type !== "pointermove") listening.abort();
          then(event);
        },
        listening,
      );
    listen("pointermove", drag.move);
    listen("pointerup", drag.end);
    listen("pointercancel", () => drag.end());
  };
}

interface Row {
  readonly cells: readonly (Node | string)[];
  /** For a click anywhere in the row but on its controls. */
  readonly onClick?: () => void;
}

/** A table that scrolls under its headings. The columns of `numbers` are set to the right. */
export function dataTable(
  name: string,
  headings: readonly string[],
  numbers: readonly number[],
  rows: readonly Row[],
): HTMLElement {
  const line = (tag: "th" | "td", { cells, onClick }: Row): HTMLElement => {
    const parts = cells.map((cell, column) =>
      element(tag, { className: numbers.includes(column) ? "number" : "text" }, cell),
    );
    const onclick = ({ target }: MouseEvent): void => {
      if (!(target as Element).closest("button, select")) onClick?.();
    };
    return element("tr", { className: onClick ? "linked" : "", onclick }, ...parts);
  };
  const [head, body] = [
    element("thead", {}, line("th", { cells: headings })),
    element("tbody", {}, ...rows.map((row) => line("td", row))),
  ];
  return element(
    "div",
    { className: "scroll", tabIndex: 0, role: "region", ariaLabel: name },
    element("table", {}, head, body),
  );
}

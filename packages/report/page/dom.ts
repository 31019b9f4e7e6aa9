import type { AxisPayload } from "../src/payload.js";

/** Okabe and Ito's palette, whose colours stay apart with any colour blindness. */
export const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#f0e442"];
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

export const decodeBytes = (text: string): Uint8Array => Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0));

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
  input.ariaLabel = name;
  input.oninput = () => {
    show();
    choose(input.valueAsNumber);
  };
  show();
  return element("label", {}, name, input, output);
}

export function menu(name: string, labels: readonly string[], value: number, choose: (n: number) => void): HTMLElement {
  const select = element("select", { ariaLabel: name }, ...labels.map((label) => element("option", {}, label)));
  select.selectedIndex = value;
  select.onchange = () => choose(select.selectedIndex);
  return element("label", {}, name, select);
}

/** A label cut to fit an axis. */
export const clip = (label: string, length: number): string =>
  label.length > length ? `${label.slice(0, length - 1)}…` : label;

/** At most `count` numbers below `length`, a round step apart. */
export function roundTicks(length: number, count: number): number[] {
  const least = Math.max(1, length / count);
  const step =
    [1, 2, 5, 10].map((digit) => digit * 10 ** Math.floor(Math.log10(least))).find((size) => size >= least) ?? least;
  return Array.from({ length: Math.ceil(length / step) }, (_, n) => n * step);
}

/** Options for an x axis that has a few of the positions as ticks, as many as their labels leave room for. */
export function labelledTicks(axis: AxisPayload, positions: readonly number[], width: number, byRank = false) {
  const text = (index: number): string => clip(labelAt(axis, index), 20);
  const longest = Math.max(...positions.map((index) => text(index).length));
  const count = Math.max(1, Math.min(positions.length, 8, Math.floor(width / (6.5 * longest + 24))));
  const ranks = roundTicks(positions.length, count);
  return {
    label: axis.name,
    labelAnchor: "center",
    labelArrow: false,
    ticks: ranks.map((rank) => (byRank ? rank + 0.5 : positions[rank])),
    tickFormat: (tick: number): string => text(byRank ? positions[Math.floor(tick)] : tick),
  } as const;
}

export const button = (name: string, onclick: () => void): HTMLButtonElement =>
  element("button", { type: "button", onclick }, name);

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

import type { Trace } from "./experiment.js";

const [WIDTH, HEIGHT] = [460, 280];
const BOX = { left: 56, right: 320, top: 32, bottom: 236 };
const COLOURS = ["#0072b2", "#009e73", "#e69f00", "#d55e00", "#cc79a7", "#56b4e9"];

const text = (x: number, y: number, content: string | number, extra = 'text-anchor="middle"'): string =>
  `<text x="${x.toFixed(0)}" y="${y.toFixed(0)}" ${extra}>${content}</text>`;

function figure(title: string, across: string, up: string, marks: readonly string[], right = BOX.right): string {
  return `${[
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" font-family="sans-serif" font-size="11" role="img">`,
    `<title>${title}</title><rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    text(BOX.left, 18, title, 'font-size="13" font-weight="bold"'),
    text((BOX.left + right) / 2, HEIGHT - 10, across),
    text(-(BOX.top + BOX.bottom) / 2, 13, up, 'text-anchor="middle" transform="rotate(-90)"'),
    ...marks,
    "</svg>",
  ].join("\n")}\n`;
}

export interface Curve extends Pick<Trace, "points"> {
  readonly label: string;
  /** Baselines are dashed. */
  readonly dashed?: boolean;
}

/** Relative error, on a log scale, against iterations. */
export function convergencePlot(title: string, curves: readonly Curve[]): string {
  const points = curves.flatMap((curve) => curve.points);
  const longest = Math.max(1, ...points.map(([iteration]) => iteration));
  const exponents = points.map(([, error]) => Math.log10(Math.max(error, 1e-16))).filter(Number.isFinite);
  const [low, high] = [Math.floor(Math.min(-1, ...exponents)), Math.ceil(Math.max(0, ...exponents) - 0.05)];
  const x = (iteration: number): number => BOX.left + ((BOX.right - BOX.left) * iteration) / longest;
  const y = (exponent: number): number => BOX.bottom - ((BOX.bottom - BOX.top) * (exponent - low)) / (high - low);

  const marks: string[] = [];
  for (let exponent = high; exponent >= low; exponent -= Math.ceil((high - low) / 7)) {
    marks.push(`<path d="M${BOX.left} ${y(exponent).toFixed(0)}H${BOX.right}" stroke="#e4e4e4"/>`);
    marks.push(text(BOX.left - 5, y(exponent) + 4, exponent === 0 ? 1 : `1e${exponent}`, 'text-anchor="end"'));
  }
  const tick = [1, 2, 5, 10, 20, 50, 100, 200, 500].find((step) => longest / step <= 6) ?? 1000;
  for (let iteration = 0; iteration <= longest; iteration += tick)
    marks.push(text(x(iteration), BOX.bottom + 16, iteration));
  curves.forEach(({ points: line, label, dashed }, n) => {
    const style = `fill="none" stroke="${COLOURS[n % COLOURS.length]}" stroke-width="1.6"${dashed ? ' stroke-dasharray="4 3"' : ""}`;
    const path = line.map(
      ([iteration, error]) => `${x(iteration).toFixed(1)},${y(Math.log10(Math.max(error, 1e-16))).toFixed(1)}`,
    );
    const row = BOX.top + 8 + 16 * n;
    marks.push(`<polyline points="${path.join(" ")}" ${style}/><path d="M${BOX.right + 8} ${row - 4}h18" ${style}/>`);
    marks.push(text(BOX.right + 30, row, label, ""));
  });
  return figure(title, "iteration", "relative error", marks);
}

export interface PhaseAxis {
  readonly name: string;
  readonly values: readonly (number | string)[];
}

/** A grid of relative errors, `errors[up][across]`, each shown as its power of ten. Darker is better. */
export function phaseDiagram(
  title: string,
  across: PhaseAxis,
  up: PhaseAxis,
  errors: readonly (readonly number[])[],
): string {
  const right = WIDTH - 20;
  const [width, height] = [(right - BOX.left) / across.values.length, (BOX.bottom - BOX.top) / up.values.length];
  const marks = errors.flatMap((row, level) =>
    row.flatMap((error, column) => {
      const [left, top] = [BOX.left + column * width, BOX.bottom - (level + 1) * height];
      const depth = Math.min(1, Math.max(0, -Math.log10(error) / 6)) || 0;
      const cell = `x="${left.toFixed(1)}" y="${top.toFixed(1)}" width="${width.toFixed(1)}" height="${height.toFixed(1)}"`;
      return [
        `<rect ${cell} fill="#08519c" fill-opacity="${(0.05 + 0.95 * depth).toFixed(2)}" stroke="#fff"/>`,
        text(
          left + width / 2,
          top + height / 2 + 4,
          error.toExponential(0),
          `text-anchor="middle" fill="${depth > 0.55 ? "#fff" : "#000"}"`,
        ),
      ];
    }),
  );
  marks.push(...across.values.map((value, n) => text(BOX.left + (n + 0.5) * width, BOX.bottom + 16, value)));
  marks.push(
    ...up.values.map((value, n) => text(BOX.left - 5, BOX.bottom - (n + 0.5) * height + 4, value, 'text-anchor="end"')),
  );
  return figure(title, across.name, up.name, marks, right);
}

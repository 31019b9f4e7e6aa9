// Canvases that all show the same part of a frame, at any magnification.
import { clamp, element, onDrag, onKeys } from "../dom.js";
import type { Patch } from "./patch.js";

/** Rows and columns, the last included. */
export type Box = Readonly<Record<"top" | "left" | "bottom" | "right", number>>;

/** Screen pixels for one of the picture's, at most. */
const HIGHEST_ZOOM = 40;
/** A box is shown with at least this many pixels across. */
const CONTEXT = 48;

export class Lens {
  readonly canvases: HTMLCanvasElement[];
  patches: readonly Patch[] = [];
  /** The events in this frame. */
  boxes: readonly (Box & { isSelected: boolean })[] = [];
  /** The point in the middle, and the magnification unless the whole frame is fitted. */
  private centre = [0, 0];
  private chosenZoom?: number;

  constructor(
    titles: readonly string[],
    private readonly size: readonly [width: number, height: number],
    private readonly on: { draw(zoom: number): void; point(row: number, column: number, isClick: boolean): void },
  ) {
    this.canvases = titles.map((ariaLabel) => this.canvas(ariaLabel));
  }

  /** The canvas's size on the screen. */
  private get extent(): number[] {
    const { clientWidth = 1, clientHeight = 1 } = this.canvases.find((canvas) => canvas.clientWidth > 0) ?? {};
    return [clientWidth, clientHeight];
  }

  private get fitted(): number {
    return Math.min(...this.extent.map((length, n) => length / this.size[n]));
  }

  get zoom(): number {
    return this.chosenZoom ?? this.fitted;
  }

  /** Without a magnification it fits the frame. The point `about` stays where it is. */
  setZoom(zoom?: number, about = this.centre): void {
    const before = this.zoom;
    this.chosenZoom = zoom && clamp(zoom, Math.min(1, this.fitted), Math.max(HIGHEST_ZOOM, this.fitted));
    this.centre = this.centre.map((at, n) => about[n] + ((at - about[n]) * before) / this.zoom);
    this.draw();
  }

  showBox({ top, left, bottom, right }: Box): void {
    const zooms = [right - left, bottom - top].map((side, n) => this.extent[n] / Math.max(CONTEXT, 1.5 * (side + 1)));
    this.centre = [(left + right + 1) / 2, (top + bottom + 1) / 2];
    this.setZoom(Math.max(this.fitted, Math.min(...zooms)));
  }

  draw(): void {
    const { zoom, extent, size } = this;
    this.centre = this.centre.map((at, n) => {
      const half = Math.min(size[n], extent[n] / zoom) / 2;
      return clamp(at, half, size[n] - half);
    });
    const scale = zoom * devicePixelRatio;
    for (const [layer, canvas] of this.canvases.entries()) {
      [canvas.width, canvas.height] = extent.map((length) => Math.round(length * devicePixelRatio));
      // A finger scrolls the page, unless there is more of the picture to see.
      canvas.style.touchAction = zoom > this.fitted ? "none" : "";
      const context = canvas.getContext("2d") as CanvasRenderingContext2D;
      const [x, y] = [canvas.width, canvas.height].map((length, n) => Math.round(length / 2 - scale * this.centre[n]));
      context.fillStyle = "#111";
      context.fillRect(0, 0, canvas.width, canvas.height);
      context.setTransform(scale, 0, 0, scale, x, y);
      for (const { layers, top, left, height, width, step } of this.patches) {
        context.imageSmoothingEnabled = scale * step < 1;
        context.clearRect(left, top, width * step, height * step);
        context.drawImage(layers[layer], left, top, width * step, height * step);
      }
      const gap = 3 / zoom;
      for (const { top, left, bottom, right, isSelected } of this.boxes) {
        if (!isSelected && layer + 1 < this.canvases.length) continue;
        Object.assign(context, {
          lineWidth: (isSelected ? 2 : 1) / zoom,
          strokeStyle: isSelected ? "#ff3df2" : "#fff8",
        });
        context.strokeRect(left - gap, top - gap, right - left + 1 + 2 * gap, bottom - top + 1 + 2 * gap);
      }
    }
    this.on.draw(zoom);
  }

  private canvas(ariaLabel: string): HTMLCanvasElement {
    const canvas = element("canvas", { role: "img", ariaLabel, tabIndex: 0 });
    canvas.style.aspectRatio = String(clamp(this.size[0] / this.size[1], 0.75, 8));
    new ResizeObserver(() => this.draw()).observe(canvas);
    const pointAt = ({ offsetX, offsetY }: MouseEvent): number[] =>
      [offsetX, offsetY].map((offset, n) => this.centre[n] + (offset - this.extent[n] / 2) / this.zoom);
    const tell = ([x, y]: number[], isClick = false): void => this.on.point(Math.floor(y), Math.floor(x), isClick);
    const moveBy = (from: number[], pixels: number[]): void => {
      this.centre = from.map((at, n) => at + pixels[n] / this.zoom);
      this.draw();
    };
    canvas.onpointermove = (event) => tell(pointAt(event));
    canvas.ondblclick = (event) => this.setZoom(2 * this.zoom, pointAt(event));
    canvas.onwheel = (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.setZoom(this.zoom * Math.exp(clamp(-event.deltaY / 100, -0.5, 0.5)), pointAt(event));
    };
    onDrag(canvas, (pressed) => {
      const from = this.centre;
      const way = ({ clientX, clientY }: PointerEvent): number[] => [
        pressed.clientX - clientX,
        pressed.clientY - clientY,
      ];
      return {
        move: (event) => moveBy(from, way(event)),
        end: (event) => event && Math.hypot(...way(event)) < 5 && tell(pointAt(event), true),
      };
    });
    const walk = (x: number, y: number) => (): void => {
      moveBy(this.centre, [40 * x, 40 * y]);
      tell(this.centre);
    };
    const magnify = (factor: number) => (): void => this.setZoom(factor * this.zoom);
    const arrows = { ArrowLeft: walk(-1, 0), ArrowRight: walk(1, 0), ArrowUp: walk(0, -1), ArrowDown: walk(0, 1) };
    onKeys(canvas, { ...arrows, "+": magnify(2), "=": magnify(2), "-": magnify(0.5) });
    return canvas;
  }
}

import type { PicturesPayload } from "../src/payload.js";
import { decodeBytes, element, slider } from "./dom.js";

const CHANGE_GAIN = 3;

export function drawPictures(section: HTMLElement, payload: PicturesPayload): void {
  const { titles, frames, width, height, channels } = payload;
  const [input, output] = [payload.input, payload.output].map(decodeBytes);
  const layers = [
    (cell: number): number => input[cell],
    (cell: number): number => output[cell],
    (cell: number): number => CHANGE_GAIN * Math.abs(input[cell] - output[cell]),
  ];
  const canvases = titles.map((title) => element("canvas", { width, height, role: "img", ariaLabel: title }));
  const show = (frame: number): void => {
    for (const [layer, canvas] of canvases.entries()) {
      const image = new ImageData(width, height);
      image.data.fill(255);
      for (let pixel = 0; pixel < width * height; pixel++) {
        const cell = (frame * width * height + pixel) * channels;
        for (let colour = 0; colour < 3; colour++)
          image.data[4 * pixel + colour] = layers[layer](cell + (colour % channels));
      }
      canvas.getContext("2d")?.putImageData(image, 0, 0);
    }
  };
  const first = frames.length >> 1;
  show(first);
  if (frames.length > 1)
    section.append(element("div", { className: "controls" }, slider("Frame", frames, first, show)));
  const figures = canvases.map((canvas, n) => element("figure", {}, element("figcaption", {}, titles[n]), canvas));
  section.append(element("div", { className: "panels" }, ...figures));
}

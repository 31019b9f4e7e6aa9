import { deferToDetector, replaceContradicted } from "../detect/lone-cells.js";
import { scanPictures } from "../detect/pictures/index.js";
import { denoiseStack } from "../fill/denoise/stack.js";
import { dynamics, lowRank, shrinkage } from "../fill/estimators/list.js";
import type { Kind } from "./kind.js";

/** Pictures, alone or stacked by time, band or depth. A small map's pixels, or a grey picture's columns, are series too. */
export const pictures: Kind = {
  estimators: [lowRank, dynamics, shrinkage],
  detector: scanPictures,
  denoiser: denoiseStack,
  outliers: deferToDetector(replaceContradicted),
};

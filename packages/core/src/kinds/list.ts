import type { KindName } from "../schema/types.js";
import { array, ratings } from "./arrays.js";
import type { Kind } from "./kind.js";
import { pictures } from "./pictures.js";
import { records } from "./records.js";
import { series } from "./series.js";

export const KINDS: Readonly<Record<KindName, Kind>> = {
  series,
  records,
  picture: pictures,
  video: pictures,
  cube: pictures,
  volume: pictures,
  maps: pictures,
  ratings,
  array,
};

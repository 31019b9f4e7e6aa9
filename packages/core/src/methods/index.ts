export type { Svd } from "../arrays/decompositions.js";
export type { ComplexVector } from "../arrays/fft.js";
export type { TransformChoice, TubeTransform } from "../models/transforms.js";
export type { TubalModel } from "../models/tubal.js";
export type { TuckerModel } from "../models/tucker.js";
export type { LinearOperator, Measurements, QuadraticMeasurements } from "../observations/measurements.js";
export type { Fit, Iterate, StoppingOptions } from "../solvers/driver.js";
export * from "./blocks.js";
export * from "./hankel.js";
export * from "./matrix.js";
export type * from "./options.js";
export * from "./planted.js";
export {
  type PrgdOptions,
  prgd,
  type RgdOptions,
  type RgdPruningOptions,
  rgd,
  rgdPruning,
  rgdRegression,
} from "./riemannian.js";
export { type TProductOptions, type TSvd, tProduct, tSvd, tTranspose } from "./t-product.js";
export * from "./tubal.js";
export * from "./tucker.js";

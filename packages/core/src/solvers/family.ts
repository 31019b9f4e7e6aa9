import type { Tensor } from "../arrays/types.js";
import type { Expression } from "../backend/expression.js";
import type { Loss } from "../losses/loss.js";
import type { AnyModel } from "../models/any-model.js";
import type { Gradient } from "../observations/observations.js";
import type { Source } from "../observations/source.js";
import type { StartOptions } from "./spectral-start.js";

/** The models of one kind, shape and rank, with all that the scaled methods need to know about them. */
export interface Family<Model> {
  readonly kind: AnyModel["kind"];
  /** The step that the papers use, for a loss of unit curvature. */
  readonly step: number;
  /** The shape of each of `parts`. */
  readonly partShapes: readonly (readonly number[])[];
  parts(model: Model): Tensor[];
  /** `model` is the one whose parts these replace, if there is one. */
  withParts(model: Model | undefined, parts: readonly Tensor[]): Model;
  gradient(source: Source, model: Model, loss: Loss, tally?: Expression): Promise<Gradient>;
  /** Each part's gradient times the inverse Gram matrix of the rest of the model, and the norm of the whole model. */
  precondition(model: Model, gradient: readonly Tensor[]): { direction: Tensor[]; norm: number };
  /** The scaled projection: shortens each factor's rows until no slice's norm exceeds radius / √(length of its axis). */
  project(model: Model, radius: number): Model;
  start(source: Source, options: StartOptions): Promise<Model>;
  /** A caller's model in the form that the other functions expect. */
  adopt?(model: Model): Model;
}

/** By how much the scaled projection shortens each row, given the energy of the slice that it makes. */
export const shortening = (energies: Float64Array, radius: number): Float64Array =>
  energies.map((energy) => Math.min(1, radius / Math.sqrt(energies.length * Math.max(energy, 0))));

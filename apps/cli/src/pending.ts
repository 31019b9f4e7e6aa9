import * as js from "@lowrank/backend-js";
import * as wasm from "@lowrank/backend-wasm";
import type {
  Backend,
  CleanCoordinatesOptions,
  CleanOptions,
  CleanResult,
  CoordinateList,
  FittedModel,
  FlagOptions,
  NdArray,
  TaskOptions,
} from "@lowrank/core";
import * as core from "@lowrank/core";

interface Pending {
  clean(array: NdArray, options: CleanOptions): Promise<CleanResult>;
  background(frames: NdArray, options: CleanOptions): Promise<CleanResult>;
  apply(model: FittedModel, array: NdArray, options: TaskOptions & FlagOptions): Promise<CleanResult>;
  cleanCoordinates(list: CoordinateList, options: CleanCoordinatesOptions): Promise<CleanResult>;
  modelToArrays(model: FittedModel): Record<string, NdArray>;
  modelFromArrays(arrays: Record<string, NdArray>): FittedModel;
  jsBackend(options?: { precision?: 32 | 64 }): Backend;
  wasmBackend(options?: { threads?: number; precision?: 32 | 64 }): Promise<Backend>;
}

export const { clean, background, apply, cleanCoordinates, modelToArrays, modelFromArrays, jsBackend, wasmBackend } = {
  ...core,
  ...js,
  ...wasm,
} as unknown as Pending;

import type {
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
}

export const { clean, background, apply, cleanCoordinates, modelToArrays, modelFromArrays } = {
  ...core,
} as unknown as Pending;

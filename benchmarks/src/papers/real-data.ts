import { join } from "node:path";
import { type NdArray, permute, type Tensor } from "@lowrank/core";
import { openDataset } from "@lowrank/io/node";
import type { Lab } from "./experiment.js";

async function open(folder: string, path: string, variable?: string): Promise<NdArray> {
  const dataset = await openDataset(join(folder, path), { variable });
  if (dataset.kind !== "dense") throw new Error(`${path} holds no dense array`);
  return dataset.array;
}

const inUnitRange = ({ data, shape }: NdArray): Tensor => ({
  shape,
  data: Float64Array.from(data, (value) => value / 255),
});

/** The Akiyo clip as frames x rows x columns x colours. */
export async function akiyo(folder: string): Promise<Tensor> {
  return inUnitRange(permute(await open(folder, "video/akiyo_rgb.npy"), [3, 0, 1, 2]));
}

/** The twos of the MNIST test set, as images x rows x columns. */
export async function mnistTwos(folder: string): Promise<Tensor> {
  const [images, labels] = await Promise.all(
    ["images", "labels"].map((name) => open(folder, "science/mnist_test.npz", name)),
  );
  const data = Uint8Array.from(images.data).filter((_, cell) => labels.data[Math.floor(cell / 784)] === 2);
  return inUnitRange({ data, shape: [data.length / 784, 28, 28] });
}

/** Reports what `measure` finds in the data folder, or that there is none. */
export async function onRealData(
  lab: Lab,
  claim: { setting: string; paper: string },
  measure: (folder: string) => Promise<{ ours: string; holds: boolean | undefined }>,
): Promise<void> {
  lab.report({
    ...claim,
    ...(lab.data ? await measure(lab.data) : { ours: "Not run: give --data", holds: undefined }),
  });
}

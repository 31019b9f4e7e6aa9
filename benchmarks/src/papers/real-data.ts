import { readFileSync } from "node:fs";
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

/** The MNIST test set's images of 28 x 28, and the twos among them. */
export async function mnist(folder: string): Promise<Record<"all" | "twos", Tensor>> {
  const [images, labels] = await Promise.all(
    ["images", "labels"].map((name) => open(folder, "science/mnist_test.npz", name)),
  );
  const data = Uint8Array.from(images.data).filter((_, cell) => labels.data[Math.floor(cell / 784)] === 2);
  return { all: inUnitRange(images), twos: inUnitRange({ data, shape: [data.length / 784, 28, 28] }) };
}

/** The change in the logarithm of trade, summed over the years as in the paper: exporters x importers x goods. */
export async function tradeFlows(folder: string): Promise<Tensor> {
  const { data: yearly, shape } = await open(folder, "networks/comtrade.npy");
  const data = new Float64Array(yearly.length / shape[3]);
  for (let n = 0; n < yearly.length; n++) data[Math.floor(n / shape[3])] += yearly[n];
  return { data, shape: shape.slice(0, 3) };
}

/** The groups of pupils that met, who are numbered from 1, and each pupil's class. */
export function schoolContacts(folder: string): { hyperedges: string[][]; classes: string[] } {
  const [groups, classes] = ["hyperedges", "node-labels"].map((name) =>
    readFileSync(join(folder, `networks/${name}-contact-high-school-classes.txt`), "utf8")
      .trim()
      .split(/\r?\n/),
  );
  return { hyperedges: groups.map((line) => line.split(",")), classes };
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

import type * as tfjs from "@tensorflow/tfjs-core";

/** The module `@tensorflow/tfjs`, or any other that exports what `@tensorflow/tfjs-core` does. */
export type TensorFlow = typeof tfjs;

/** The fields in which the engine keeps its current backend. */
export interface Selection {
  readonly backendName: string;
  readonly backendInstance: unknown;
  readonly pendingBackendInit: unknown;
}

// The public setBackend cannot serve: it is asynchronous, and cannot go back to "none chosen yet".
function currentSelection(tf: TensorFlow): Selection {
  const { backendName, backendInstance, pendingBackendInit } = tf.engine() as unknown as Selection;
  return { backendName, backendInstance, pendingBackendInit };
}

/** Starts a registered backend, or the application's own, and leaves the application's choice as it was. */
export async function startBackend(tf: TensorFlow, name?: string): Promise<Selection | undefined> {
  const before = currentSelection(tf);
  try {
    if (name === undefined) await tf.ready();
    else if (!(await tf.setBackend(name))) return undefined;
    return currentSelection(tf);
  } finally {
    Object.assign(tf.engine(), before, { pendingBackendInit: currentSelection(tf).pendingBackendInit });
  }
}

/** Computes on the selected backend, and frees every tensor made on the way but the result. */
export function computeOn(tf: TensorFlow, selection: Selection, compute: () => tfjs.Tensor): tfjs.Tensor {
  const before = currentSelection(tf);
  Object.assign(tf.engine(), selection);
  try {
    return tf.keep(tf.tidy(compute));
  } finally {
    Object.assign(tf.engine(), before);
  }
}

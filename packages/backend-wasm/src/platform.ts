// All that differs between Node and a browser.
import { WORKER_BODY } from "./worker.js";

export interface Platform {
  readonly cores: number;
  /** Absent where threads cannot share memory. */
  readonly startWorker?: (memory: WebAssembly.Memory, thread: number) => { terminate(): unknown };
}

export function detectPlatform(): Platform {
  if (typeof SharedArrayBuffer === "undefined") return { cores: 1 };
  // Not an import, which a browser's bundler would try to resolve.
  const node = globalThis.process?.getBuiltinModule;
  if (node) {
    return {
      cores: node("node:os").availableParallelism(),
      startWorker(memory, thread) {
        const source = `const { memory, thread } = require("node:worker_threads").workerData; ${WORKER_BODY}`;
        const worker = new (node("node:worker_threads").Worker)(source, {
          eval: true,
          execArgv: [],
          // It runs a few lines of JavaScript, and addresses may be scarce.
          resourceLimits: { codeRangeSizeMb: 16 },
          workerData: { memory, thread },
        });
        // A worker that cannot start claims no task, and the others do its share.
        worker.on("error", () => {}).unref();
        return worker;
      },
    };
  }
  if (typeof Worker === "undefined" || globalThis.crossOriginIsolated === false) return { cores: 1 };
  return {
    cores: navigator.hardwareConcurrency,
    startWorker(memory, thread) {
      const source = `onmessage = ({ data: { memory, thread } }) => { ${WORKER_BODY} }`;
      const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
      const worker = new Worker(url);
      URL.revokeObjectURL(url);
      worker.postMessage({ memory, thread });
      return worker;
    },
  };
}

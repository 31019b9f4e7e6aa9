import { InputError, type Shape } from "@lowrank/core";
import { Dataset, Module as engine, File, Group, ready } from "h5wasm";
import { DamagedFileError } from "../faults.js";
import { LZF_PLUGIN } from "../generated/lzf-plugin.js";
import { describeElements } from "./h5-data.js";

export interface H5Node {
  /** Without the leading slash. */
  readonly path: string;
  readonly node: Dataset | Group;
  readonly shape: Shape;
  readonly unusable?: string;
}

/** Opens a file for the duration of a job. */
export type H5Access = <Result>(job: (file: File) => Result | Promise<Result>) => Promise<Result>;

/** A file whose bytes are moved as HDF5 asks for them. `read` returns how many it got. */
export interface LazyBytes {
  readonly size: number;
  read(into: Uint8Array, position: number): number;
  /** Set if the file is to be changed. */
  readonly write?: (from: Uint8Array, position: number) => void;
  readonly resize?: (size: number) => void;
}

const MOST_NODES = 10_000;
const MOST_DEPTH = 16;

let started: Promise<void> | undefined;
let mounted = 0;

async function start(): Promise<void> {
  await ready;
  // Otherwise HDF5 prints its own stack of errors and carries on.
  engine.activate_throwing_error_handler();
  const [folder] = engine.get_plugin_search_paths();
  engine.FS.mkdirTree(folder);
  engine.FS.writeFile(
    `${folder}/libH5Zlzf.so`,
    Uint8Array.from(atob(LZF_PLUGIN), (letter) => letter.charCodeAt(0)),
  );
}

/** Every group and dataset, under its own name and not those of the links to it. Only groups that pass `enters` are opened. */
export function listNodes(group: Group, enters = (_group: Group) => true, nodes: H5Node[] = [], depth = 0): H5Node[] {
  for (const key of group.keys()) {
    if (nodes.length >= MOST_NODES) break;
    const path = `${group.path}/${key}`.replace(/^\/+/, "");
    if (engine.get_symbolic_link(group.file_id, path)) continue;
    const node = group.get(key);
    if (node instanceof Dataset) {
      const { metadata } = node;
      nodes.push({ path, node, shape: metadata.shape ?? [], unusable: describeElements(metadata).unusable });
    } else if (node instanceof Group && depth < MOST_DEPTH) {
      nodes.push({ path, node, shape: [], unusable: "a group" });
      if (enters(node)) listNodes(node, enters, nodes, depth + 1);
    }
  }
  return nodes;
}

/** Points a node of Emscripten's file system in memory at bytes that lie elsewhere. */
function redirect(path: string, { size, read, write, resize }: LazyBytes): void {
  type MemoryNode = { usedBytes: number; stream_ops: object; node_ops: object };
  const node = engine.FS.lookupPath(path, {}).node as unknown as MemoryNode;
  node.usedBytes = size;
  node.stream_ops = {
    ...node.stream_ops,
    read: (_stream: unknown, heap: Int8Array, offset: number, length: number, position: number) =>
      read(new Uint8Array(heap.buffer, offset, length), position),
    write(_stream: unknown, heap: Int8Array, offset: number, length: number, position: number) {
      write?.(new Uint8Array(heap.buffer, offset, length), position);
      node.usedBytes = Math.max(node.usedBytes, position + length);
      return length;
    },
  };
  node.node_ops = {
    ...node.node_ops,
    setattr(_node: unknown, changes: { size?: number }) {
      if (changes.size === undefined) return;
      resize?.(changes.size);
      node.usedBytes = changes.size;
    },
  };
}

async function withMounted<Result>(bytes: Uint8Array | LazyBytes, job: (path: string) => Promise<Result>) {
  started ??= start();
  await started;
  const path = `/lowrank-${mounted++}.h5`;
  engine.FS.writeFile(path, "read" in bytes ? "" : bytes, { canOwn: true } as object);
  if ("read" in bytes) redirect(path, bytes);
  try {
    return await job(path);
  } finally {
    engine.FS.unlink(path);
  }
}

function explain(error: unknown): unknown {
  if (error instanceof InputError || (error as { syscall?: string })?.syscall) return error;
  // The last frame of HDF5's stack is the most specific.
  const text = error instanceof Error ? error.message : String(error);
  const reason = [...text.matchAll(/\(\): (.*)/g)].at(-1)?.[1] ?? text.split("\n")[0];
  if (/not registered|plugin/i.test(text))
    return new InputError("its HDF5 data needs a compression plugin; save it with gzip, LZF or no compression");
  return new DamagedFileError(`the HDF5 data is truncated or corrupt (${reason}); copy or save it again`);
}

const accessTo =
  (path: string, mode: "r" | "a"): H5Access =>
  async (job) => {
    try {
      const file = new File(path, mode);
      try {
        return await job(file);
      } finally {
        file.close();
      }
    } catch (error) {
      throw explain(error);
    }
  };

/** Opens HDF5 bytes for the duration of a job. Only those that have `write` can be changed. */
export function withH5<Result>(bytes: Uint8Array | LazyBytes, job: (file: File) => Result | Promise<Result>) {
  return withMounted(bytes, (path) => accessTo(path, "write" in bytes ? "a" : "r")(job));
}

/** A changed copy of HDF5 bytes. */
export function editH5(bytes: Uint8Array, edit: (copy: H5Access) => Promise<void>): Promise<Uint8Array> {
  return withMounted(bytes.slice(), async (path) => {
    await edit(accessTo(path, "a"));
    return engine.FS.readFile(path) as Uint8Array;
  });
}

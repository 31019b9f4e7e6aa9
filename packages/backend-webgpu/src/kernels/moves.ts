// Kernels that move numbers. They work on whole arrays, with one launch for each pair of blocks.
import { sizeOf } from "@lowrank/core";
import { type BlockArray, blocksWithin, makeArray } from "../blocks.js";
import type { Block, Device, Kernel, Launch } from "../device.js";

/** Some cells of an array, in row-major order: cell (i, j, …) is at `offset` + i·strides[0] + j·strides[1] + …. */
export interface View {
  readonly lengths: readonly number[];
  readonly strides: readonly number[];
  readonly offset: number;
}

const ZERO: Kernel = { key: "zero", body: "result[index] = 0;" };

export function zeros(device: Device, length: number, type?: "int32"): Block {
  return device.run(ZERO, device.allocate(length, type), { threads: length });
}

/** The code that turns `cell`, a cell of the view, into `place`, its position in the array. */
function locate({ lengths, strides, offset }: View): { code: string; uniforms: Record<string, number>; last: number } {
  const uniforms: Record<string, number> = { offset };
  let code = "var place = uniforms.offset; var rest = cell;";
  let last = offset;
  for (let axis = lengths.length - 1; axis >= 0; axis--) {
    uniforms[`length${axis}`] = lengths[axis];
    uniforms[`stride${axis}`] = strides[axis];
    code += `place += rest % uniforms.length${axis} * uniforms.stride${axis}; rest /= uniforms.length${axis};`;
    last += (lengths[axis] - 1) * strides[axis];
  }
  return { code, uniforms, last };
}

/** Positions before the block wrap around to large numbers, so one comparison tests both ends. */
const SOURCE_AT = `
  fn isInSource(place: u32) -> bool { return place - uniforms.sourceStart < uniforms.sourceLength; }
  fn sourceAt(place: u32) -> f32 { return source[place - uniforms.sourceStart]; }`;

const pullKernel = (key: string, body: string): Kernel => ({
  key,
  declarations: SOURCE_AT,
  body: `let cell = uniforms.resultStart + index; ${body}`,
});

/** Makes an array of which each `cell` takes what it needs from each block of the source in turn. */
function pull(
  device: Device,
  kernel: Kernel,
  sources: readonly { block: Block; start: number }[],
  length: number,
  { inputs, uniforms }: Omit<Launch, "threads">,
): BlockArray {
  return makeArray(device, length, (threads, resultStart) => {
    const result = device.allocate(threads);
    for (const { block, start } of sources) {
      device.run(kernel, result, {
        threads,
        inputs: { source: block, ...inputs },
        uniforms: { resultStart, sourceStart: start, sourceLength: block.length, ...uniforms },
      });
    }
    return result;
  });
}

const COPY = "if (isInSource(place)) { result[index] = sourceAt(place); }";

export function readView(device: Device, array: BlockArray, view: View): BlockArray {
  const { code, uniforms, last } = locate(view);
  const kernel = pullKernel(`read ${view.lengths.length}`, `${code} ${COPY}`);
  return pull(device, kernel, blocksWithin(device, array, view.offset, last), sizeOf(view.lengths), { uniforms });
}

export function addToView(device: Device, array: BlockArray, view: View, terms: Block): void {
  const { code, uniforms, last } = locate(view);
  const kernel: Kernel = {
    key: `add ${view.lengths.length}`,
    body: `let cell = index; ${code}
      place -= uniforms.resultStart;
      if (place < uniforms.resultLength) { result[place] += terms[index]; }`,
  };
  for (const { block, start } of blocksWithin(device, array, view.offset, last)) {
    device.run(kernel, block, {
      threads: terms.length,
      inputs: { terms },
      uniforms: { resultStart: start, resultLength: block.length, ...uniforms },
    });
  }
}

const GATHER = pullKernel(
  "gather",
  `let place = u32(rows[cell / uniforms.columns]) * uniforms.columns + cell % uniforms.columns; ${COPY}`,
);

export function gatherRows(device: Device, matrix: BlockArray, columns: number, rows: Block): BlockArray {
  const sources = blocksWithin(device, matrix, 0, matrix.length);
  return pull(device, GATHER, sources, rows.length * columns, { inputs: { rows }, uniforms: { columns } });
}

// Each cell finds its own terms by binary search and adds them in order, so no two threads write to one place.
const SCATTER = pullKernel(
  "scatter",
  `let u = uniforms;
  let row = i32(cell / u.columns);
  var n = 0u;
  var end = u.count;
  while (n < end) {
    let middle = (n + end) / 2;
    if (rows[order[middle]] < row) { n = middle + 1; } else { end = middle; }
  }
  var sum = select(result[index], 0.0, u.sourceStart == 0);
  for (; n < u.count && rows[order[n]] == row; n++) {
    let place = u32(order[n]) * u.columns + cell % u.columns;
    if (isInSource(place)) { sum += sourceAt(place); }
  }
  result[index] = sum;`,
);

/** `order` lists the positions in `rows`, sorted by the row found there. */
export function scatterRows(
  device: Device,
  matrix: BlockArray,
  [rowCount, columns]: readonly number[],
  inputs: { rows: Block; order: Block },
): BlockArray {
  const length = rowCount * columns;
  if (matrix.length === 0) return makeArray(device, length, (size) => zeros(device, size));
  const sources = blocksWithin(device, matrix, 0, matrix.length);
  return pull(device, SCATTER, sources, length, { inputs, uniforms: { columns, count: inputs.rows.length } });
}

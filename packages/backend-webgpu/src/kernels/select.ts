// Radix selection: the answer's bits are found four at a time, by counting the numbers that share those found so far.
import { type BlockArray, blocksWithin } from "../blocks.js";
import type { Block, Device, Kernel } from "../device.js";
import { zeros } from "./moves.js";

export const DIGITS = 16;
const CELLS_PER_THREAD = 256;

/** For each row: the key's bits so far, and how many numbers are known to be larger. */
const STATE_WIDTH = 2;

const COUNT: Kernel = {
  key: "count digits",
  atomic: true,
  declarations: `
    // Keys sort as unsigned integers the way the floats do.
    fn keyOf(value: f32) -> u32 {
      let bits = bitcast<u32>(value);
      return select(bits | 0x80000000u, ~bits, bits >= 0x80000000u);
    }`,
  body: `
    let u = uniforms;
    var cell = u.first + index * ${CELLS_PER_THREAD};
    let end = cell + min(${CELLS_PER_THREAD}u, u.end - cell);
    while (cell < end) {
      let row = cell / u.columns - u.firstRow;
      let rowEnd = min(end, (cell / u.columns + 1) * u.columns);
      let known = bitcast<u32>(state[row * ${STATE_WIDTH}]);
      var counts = array<i32, ${DIGITS}>();
      for (; cell < rowEnd; cell++) {
        let digit = (keyOf(values[cell - u.blockStart]) ^ known) >> u.shift;
        if (digit < ${DIGITS}) { counts[digit]++; }
      }
      for (var digit = 0u; digit < ${DIGITS}; digit++) {
        if (counts[digit] > 0) { atomicAdd(&result[row * ${DIGITS} + digit], counts[digit]); }
      }
    }`,
};

const NARROW: Kernel = {
  key: "choose digit",
  body: `
    let place = index * ${STATE_WIDTH};
    var larger = bitcast<u32>(result[place + 1]);
    var digit = ${DIGITS - 1}u;
    for (; digit > 0; digit--) {
      let count = bitcast<u32>(counts[index * ${DIGITS} + digit]);
      if (larger + count >= uniforms.k) { break; }
      larger += count;
    }
    result[place] |= bitcast<i32>(digit << uniforms.shift);
    result[place + 1] = bitcast<i32>(larger);`,
};

const TO_FLOAT: Kernel = {
  key: "key to float",
  body: `
    let key = bitcast<u32>(state[index * ${STATE_WIDTH}]);
    result[index] = bitcast<f32>(select(~key, key & 0x7fffffffu, key >= 0x80000000u));`,
};

/** The k-th largest number in each of some rows. A row may span any number of blocks. */
export function kthLargest(
  device: Device,
  matrix: BlockArray,
  { firstRow, rows, columns, k }: Readonly<Record<"firstRow" | "rows" | "columns" | "k", number>>,
): Block {
  const [firstCell, endCell] = [firstRow * columns, (firstRow + rows) * columns];
  const state = zeros(device, rows * STATE_WIDTH, "int32");
  for (let shift = 28; shift >= 0; shift -= 4) {
    const counts = zeros(device, rows * DIGITS, "int32");
    for (const { block, start } of blocksWithin(device, matrix, firstCell, endCell - 1)) {
      const [first, end] = [Math.max(firstCell, start), Math.min(endCell, start + block.length)];
      device.run(COUNT, counts, {
        threads: Math.ceil((end - first) / CELLS_PER_THREAD),
        inputs: { values: block, state },
        uniforms: { first, end, blockStart: start, firstRow, columns, shift },
      });
    }
    device.run(NARROW, state, { threads: rows, inputs: { counts }, uniforms: { k, shift } });
    device.free(counts);
  }
  const result = device.run(TO_FLOAT, device.allocate(rows), { threads: rows, inputs: { state } });
  device.free(state);
  return result;
}

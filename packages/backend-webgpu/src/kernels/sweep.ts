import { formula, type SweepFormulas } from "@lowrank/core";
import { type Block, type Device, type Kernel, WORKGROUP_SIZE } from "../device.js";
import { IS_NAN, parameterUniforms, toWgsl } from "./formulas.js";
import { sumSlices } from "./sums.js";

/** Three tiles of this side fit the 16 kB of workgroup memory that every device has. */
const TILE = 32;

export type SweepSize = Readonly<Record<"rows" | "columns" | "rank", number>>;

/**
 * Each workgroup owns a square region of the matrix, and its own place for the region's sums. The sums along rows
 * come first: `across` copies of [gradient, values, tallies]. Then those along columns: `down` copies of [gradient,
 * tallies]. Regions grow with the rank, so that all the sums stay well below the size of the matrix.
 */
export function sweepLayout({ rows, columns, rank }: SweepSize) {
  const side = TILE * Math.ceil((rank + 2) / 4);
  const [down, across] = [Math.ceil(rows / side), Math.ceil(columns / side)];
  const [rowSums, columnSums] = [rows * (rank + 2), columns * (rank + 1)];
  return { side, down, across, rowSums, columnSums, length: across * rowSums + down * columnSums };
}

function sweepKernel({ value, derivative, tally }: SweepFormulas, parameterCount: number): Kernel {
  const { code, names } = toWgsl([derivative, value, tally ?? formula.constant(0)], ["prediction", "observation"]);
  const declarations = `${IS_NAN}
    const TILE = ${TILE}u;
    const THREADS = ${WORKGROUP_SIZE}u;
    var<workgroup> derivatives: array<f32, TILE * TILE>;
    var<workgroup> values: array<f32, TILE * TILE>;
    var<workgroup> tallies: array<f32, TILE * TILE>;

    fn evaluate(i: u32, j: u32) -> vec3f {
      let u = uniforms;
      let observation = observed[i * u.columns + j];
      if (isHole(observation)) { return vec3f(0); }
      var prediction = 0.0;
      for (var k = 0u; k < u.rank; k++) { prediction += left[i * u.rank + k] * right[k * u.columns + j]; }
      ${code}
      return vec3f(${names.join(", ")});
    }

    fn add(place: u32, term: f32, isFirst: bool) { result[place] = select(result[place] + term, term, isFirst); }

    fn evaluateTile(corner: vec2u, size: vec2u) {
      for (var n = localIndex; n < size.x * size.y; n += THREADS) {
        let terms = evaluate(corner.x + n / size.y, corner.y + n % size.y);
        derivatives[n] = terms.x;
        values[n] = terms.y;
        tallies[n] = terms.z;
      }
    }

    fn addRowSums(corner: vec2u, size: vec2u, start: u32, isFirst: bool) {
      let u = uniforms;
      for (var n = localIndex; n < size.x * u.rank; n += THREADS) {
        let row = n / u.rank * size.y;
        let factor = n % u.rank * u.columns + corner.y;
        var sum = 0.0;
        for (var j = 0u; j < size.y; j++) { sum += derivatives[row + j] * right[factor + j]; }
        add(start + corner.x * u.rank + n, sum, isFirst);
      }
      if (localIndex < size.x) {
        var sums = vec2f(0);
        for (var n = localIndex * size.y; n < (localIndex + 1) * size.y; n++) { sums += vec2f(values[n], tallies[n]); }
        let place = start + u.rows * u.rank + corner.x + localIndex;
        add(place, sums.x, isFirst);
        add(place + u.rows, sums.y, isFirst);
      }
    }

    fn addColumnSums(corner: vec2u, size: vec2u, start: u32, isFirst: bool) {
      let u = uniforms;
      for (var n = localIndex; n < u.rank * size.y; n += THREADS) {
        let k = n / size.y;
        let j = n % size.y;
        var sum = 0.0;
        for (var i = 0u; i < size.x; i++) { sum += left[(corner.x + i) * u.rank + k] * derivatives[i * size.y + j]; }
        add(start + k * u.columns + corner.y + j, sum, isFirst);
      }
      if (localIndex < size.y) {
        var sum = 0.0;
        for (var i = 0u; i < size.x; i++) { sum += tallies[i * size.y + localIndex]; }
        add(start + u.rank * u.columns + corner.y + localIndex, sum, isFirst);
      }
    }`;
  const body = `
    let u = uniforms;
    let shape = vec2u(u.rows, u.columns);
    let region = vec2u(index / THREADS / u.across, index / THREADS % u.across);
    for (var i = 0u; i < min(u.side, u.rows); i += TILE) {
      for (var j = 0u; j < min(u.side, u.columns); j += TILE) {
        let corner = region * u.side + vec2u(i, j);
        let size = select(vec2u(0), min(shape - corner, vec2u(TILE)), all(corner < shape));
        evaluateTile(corner, size);
        workgroupBarrier();
        addRowSums(corner, size, region.y * u.rowSums, j == 0);
        addColumnSums(corner, size, u.across * u.rowSums + region.x * u.columnSums, i == 0);
        workgroupBarrier();
      }
    }`;
  return { key: `sweep ${parameterCount} ${names} ${code}`, declarations, body, cooperative: true };
}

/**
 * Reads each observation once, and keeps the derivative only a tile at a time. Returns the row values, the left and
 * right gradients and, if there is a tally, its row and column sums.
 */
export function sweep(
  device: Device,
  [observed, left, right]: readonly Block[],
  size: SweepSize,
  formulas: SweepFormulas,
  parameters: readonly number[],
): Block[] {
  const { rows, columns, rank } = size;
  const { side, down, across, rowSums, columnSums, length } = sweepLayout(size);
  const sums = device.run(sweepKernel(formulas, parameters.length), device.allocate(length), {
    threads: down * across * WORKGROUP_SIZE,
    inputs: { observed, left, right },
    uniforms: { rows, columns, rank, side, across, rowSums, columnSums, ...parameterUniforms(parameters) },
  });
  const ofRows = (offset: number, count: number): Block =>
    sumSlices(device, sums, { before: across, length: count, after: 1 }, { offset, period: rowSums });
  const ofColumns = (offset: number, count: number): Block =>
    sumSlices(
      device,
      sums,
      { before: down, length: count, after: 1 },
      { offset: across * rowSums + offset, period: columnSums },
    );
  const results = [ofRows(rows * rank, rows), ofRows(0, rows * rank), ofColumns(0, rank * columns)];
  if (formulas.tally) results.push(ofRows(rows * (rank + 1), rows), ofColumns(rank * columns, columns));
  device.free(sums);
  return results;
}

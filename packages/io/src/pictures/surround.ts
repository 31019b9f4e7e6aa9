// What is clear all round a subject, or a scene, was cut away and is no hole.

/** A region and the rest are solid if each has this many pixels for each step along their border. Scattered losses have not. */
const SOLID = 2;

interface Region {
  readonly pixels: Int32Array;
  /** Its steps along the picture's edge, along other pixels, and along those of them that are partly clear. */
  readonly edge: number;
  readonly border: number;
  readonly soft: number;
}

function* regionsOf(width: number, clear: Uint8Array, isSoft: (pixel: number) => boolean): Generator<Region> {
  const [seen, queue] = [new Uint8Array(clear.length), new Int32Array(clear.length)];
  let end = 0;
  for (let seed = clear.indexOf(1); seed >= 0; seed = clear.indexOf(1, seed + 1)) {
    if (seen[seed]) continue;
    const start = end;
    let [edge, border, soft] = [0, 0, 0];
    const visit = (pixel: number, isInside: boolean): void => {
      if (!isInside) edge++;
      else if (!clear[pixel]) [border, soft] = [border + 1, soft + Number(isSoft(pixel))];
      else if (!seen[pixel]) [seen[pixel], queue[end++]] = [1, pixel];
    };
    visit(seed, true);
    for (let next = start; next < end; next++) {
      const pixel = queue[next];
      visit(pixel - 1, pixel % width > 0);
      visit(pixel + 1, pixel % width < width - 1);
      visit(pixel - width, pixel >= width);
      visit(pixel + width, pixel + width < clear.length);
    }
    yield { pixels: queue.subarray(start, end), edge, border, soft };
  }
}

/**
 * 1 on the clear pixels that are a surround, if there is one: regions at the picture's edge that fade out, or that take
 * up most of that edge. Regions within that fade out too, as inside a cup's handle, then belong to it.
 */
export function findSurround(
  width: number,
  clear: Uint8Array,
  isSoft: (pixel: number) => boolean,
): Uint8Array | undefined {
  const fades = ({ soft, border }: Region): boolean => soft > border / 2;
  const regions: Region[] = [];
  let shown = clear.length;
  for (const region of regionsOf(width, clear, isSoft)) {
    shown -= region.pixels.length;
    if (
      region.edge > 0
        ? fades(region) || region.pixels.length >= SOLID * region.border
        : fades(region) && region.pixels.length > 4
    )
      regions.push(region);
  }
  const outer = regions.filter(({ edge }) => edge > 0);
  const total = (side: "edge" | "border"): number => outer.reduce((sum, region) => sum + region[side], 0);
  const encloses = total("edge") > width + clear.length / width && shown >= SOLID * total("border");
  if (!encloses && !outer.some(fades)) return undefined;
  const surround = new Uint8Array(clear.length);
  for (const region of regions) if (encloses || fades(region)) for (const pixel of region.pixels) surround[pixel] = 1;
  return surround;
}

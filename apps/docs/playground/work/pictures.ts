// Pictures through the browser's own codecs.
import { InputError } from "@lowrank/core";

const BY_THE_BROWSER = /\.(bmp|gif|webp|avif|ico|jxl|heic|svg)$/i;
const CLIP = /\.(mp4|m4v|mov|avi|mkv|webm|mpe?g|m2?ts|wmv|flv|ogv|3gp|y4m|p[gp]m)$/i;

export async function pixelsOf(picture: Blob): Promise<ImageData> {
  const bitmap = await createImageBitmap(picture);
  const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext(
    "2d",
  ) as OffscreenCanvasRenderingContext2D;
  context.drawImage(bitmap, 0, 0);
  return context.getImageData(0, 0, bitmap.width, bitmap.height);
}

export function asPng(pixels: ImageData): Promise<Blob> {
  const canvas = new OffscreenCanvas(pixels.width, pixels.height);
  canvas.getContext("2d")?.putImageData(pixels, 0, 0);
  return canvas.convertToBlob();
}

/** A file's bytes. A picture that the command would leave to FFmpeg becomes a PNG, which is known by its first bytes. */
export async function readableBytes(file: File): Promise<Uint8Array> {
  if (CLIP.test(file.name))
    throw new InputError(`${file.name}: this format needs FFmpeg, so give it to the command: lowrank clean FILE`);
  try {
    const readable = BY_THE_BROWSER.test(file.name) ? await asPng(await pixelsOf(file)) : file;
    return new Uint8Array(await readable.arrayBuffer());
  } catch {
    const cause = BY_THE_BROWSER.test(file.name)
      ? "decode it; save it as PNG"
      : "read it; choose it again, if it is no folder";
    throw new InputError(`${file.name}: this browser cannot ${cause}`);
  }
}

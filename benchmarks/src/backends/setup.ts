import { type Backend, InputError } from "@lowrank/core";
import type { Settings } from "./measure.js";

export function readSettings({
  sizes = "4000,32000,256000",
  repeats = "3",
  family,
}: Record<string, string | undefined>): Settings {
  const settings = { sizes: sizes.split(",").map(Number), repeats: Number(repeats), family };
  if (!settings.sizes.every((size) => size >= 4000) || !(settings.repeats >= 1)) {
    throw new InputError("give sizes from 4000, such as 4000,32000, and repeats from 1");
  }
  return settings;
}

/** Starts those backends that can run here, and says what the others lack. */
export async function startAvailable(
  starters: Record<string, () => Backend | Promise<Backend>>,
): Promise<{ backends: Backend[]; missing: string[] }> {
  const backends: Backend[] = [];
  const missing: string[] = [];
  for (const [name, start] of Object.entries(starters)) {
    try {
      backends.push(await start());
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      missing.push(`No ${name}: ${error.message}.`);
    }
  }
  return { backends, missing };
}

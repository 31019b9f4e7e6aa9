import { InputError } from "@lowrank/core";
import { formatCount } from "./limits.js";

/** The file's bytes are bad, as opposed to what they hold. */
export class DamagedFileError extends InputError {}

export function truncated(detail: string): InputError {
  return new DamagedFileError(`the file is truncated: ${detail}; copy or save it again`);
}

export function corrupt(detail: string): InputError {
  return new DamagedFileError(`the file is corrupt: ${detail}; copy or save it again`);
}

/** The `length` bytes at `start`, which hold `what`. */
export function take(bytes: Uint8Array, start: number, length: number, what: string): Uint8Array {
  if (!(start >= 0 && length >= 0)) throw corrupt(`${what} has an impossible size or place`);
  if (start + length > bytes.length) {
    throw truncated(`it ends at byte ${formatCount(bytes.length)}, but ${what} runs to ${formatCount(start + length)}`);
  }
  return bytes.subarray(start, start + length);
}

/** Text from a file, made short and safe for a one-line message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text).replace(/\p{Cc}/gu, "?");
}

/** The first few of a list, for a message. */
export function listSome(items: readonly string[], most = 8): string {
  const shown = items.slice(0, most).join(", ");
  return items.length > most ? `${shown} and ${formatCount(items.length - most)} more` : shown;
}

/** Runs another library's decoder, whose every failure means that the bytes are bad. */
export async function decoding<T>(format: string, decode: () => T | Promise<T>): Promise<T> {
  try {
    return await decode();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const reason = (error instanceof Error ? error.message : String(error)).split("\n")[0];
    throw new DamagedFileError(
      `the ${format} data is truncated, corrupt or of an unsupported kind (${reason}); save it again`,
    );
  }
}

/** Puts the file's name before the message of any input error. */
export async function naming<T>(name: string, read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new (error instanceof DamagedFileError ? DamagedFileError : InputError)(`${name}: ${error.message}`);
  }
}

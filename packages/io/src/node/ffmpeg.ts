import { spawn } from "node:child_process";
import { InputError } from "@lowrank/core";

export interface Finished {
  readonly ok: boolean;
  readonly output: Uint8Array[];
  /** The first error that it logged, or an empty text. */
  readonly complaint: string;
}

/** Runs ffmpeg or ffprobe without a shell. `watch` sees the size of the output so far, and may throw to stop it. */
export function run(
  program: "ffmpeg" | "ffprobe",
  args: readonly string[],
  input?: Uint8Array,
  watch?: (size: number) => void,
): Promise<Finished> {
  return new Promise((resolve, reject) => {
    const child = spawn(program, ["-v", "error", ...args], { windowsHide: true });
    const output: Uint8Array[] = [];
    let [size, log] = [0, ""];
    child.stdout.on("data", (chunk: Uint8Array) => {
      output.push(chunk);
      size += chunk.length;
      try {
        watch?.(size);
      } catch (error) {
        child.kill("SIGKILL");
        reject(error);
      }
    });
    child.stderr.on("data", (chunk) => {
      if (log.length < 1000) log += chunk;
    });
    // If it stops reading early, its exit code tells why.
    child.stdin.on("error", () => {}).end(input);
    child.on("error", (error: NodeJS.ErrnoException) => {
      const absent = new InputError(
        `this format needs ${program} on PATH; install FFmpeg, or give PNG frames in a folder`,
      );
      reject(error.code === "ENOENT" ? absent : error);
    });
    child.on("close", (code) =>
      resolve({
        ok: code === 0,
        output,
        complaint: log
          .split("\n")[0]
          .replace(/^(\[.*?\] )+/, "")
          .trim(),
      }),
    );
  });
}

/** The prefix and the list keep a file's name or content from being taken for an option or a network address. */
export function inputArguments(path: string): string[] {
  return ["-protocol_whitelist", "file", "-i", `file:${path}`];
}

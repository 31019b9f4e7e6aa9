import { fstatSync, writeSync } from "node:fs";

/**
 * Makes sure that no failure to write standard output passes unseen, and returns what throws the first one. A reader
 * that leaves early, such as `head`, is no failure.
 */
export function guardStandardOutput(): () => void {
  const { stdout } = process;
  let failure: Error | undefined;
  const note = ({ code, message }: NodeJS.ErrnoException): void => {
    if (code !== "EPIPE") failure ??= new Error(`standard output is cut short, as it cannot be written (${message})`);
  };
  stdout.on("error", note);
  // Node resolves no links while its latest plain stat is that of a pipe, and would then not find packages.
  const target = fstatSync(stdout.fd, { bigint: true });
  // To a file, Node writes once and does not look at how much of it fitted.
  if (target.isFile() || (target.isCharacterDevice() && !stdout.isTTY)) {
    stdout._write = (chunk: Buffer, _encoding, done) => {
      try {
        for (let at = 0; at < chunk.length; ) at += writeSync(stdout.fd, chunk, at);
      } catch (error) {
        note(error as Error);
        return done(failure);
      }
      done();
    };
  }
  return () => {
    if (failure) throw failure;
  };
}

// The parts of the WebAssembly binary format that the kernels need: https://webassembly.github.io/spec/core/binary/

/** Bytes, nested freely. Instructions are built operands first, as the stack machine wants them. */
export type Code = number | readonly Code[];

export const TYPE = { i32: 0x7f, f64: 0x7c, v128: 0x7b } as const;

export function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

export function signed(value: number): number[] {
  return value >= -0x40 && value < 0x40 ? [value & 0x7f] : [(value & 0x7f) | 0x80, ...signed(value >> 7)];
}

function flatten(code: Code, bytes: number[] = []): number[] {
  if (typeof code === "number") bytes.push(code);
  else for (let n = 0; n < code.length; n++) flatten(code[n], bytes);
  return bytes;
}

const list = (items: readonly Code[]): Code => [unsigned(items.length), items];
const text = (name: string): Code => list([...name].map((letter) => letter.charCodeAt(0)));

function sized(code: Code): Code {
  const bytes = flatten(code);
  return [unsigned(bytes.length), bytes];
}

/** The functions that every kernel imports from `Math`, by their index. */
export const IMPORTED = { exp: 0, log: 1 } as const;

/** A module that exports `run(task, thread)`. Its locals follow those two parameters. */
export function encodeModule(locals: readonly number[], body: Code, shared: boolean): Uint8Array<ArrayBuffer> {
  const section = (id: number, items: readonly Code[]): Code => [id, sized(list(items))];
  const [mathType, runType] = [0, 1];
  const mathImports = Object.keys(IMPORTED).map((name) => [text("math"), text(name), 0x00, mathType]);
  const memoryImport = [text("env"), text("memory"), 0x02, shared ? 0x03 : 0x01, unsigned(1), unsigned(65536)];
  const instructions = flatten([list(locals.map((type) => [1, type])), body, 0x0b]);
  const codeHead = flatten([1, unsigned(instructions.length)]);
  const head = flatten([
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    section(1, [
      [0x60, list([TYPE.f64]), list([TYPE.f64])],
      [0x60, list([TYPE.i32, TYPE.i32]), list([])],
    ]),
    section(2, [...mathImports, memoryImport]),
    section(3, [runType]),
    section(7, [[text("run"), 0x00, mathImports.length]]),
    // The code section is written by hand, so that its many bytes are walked only once.
    [10, unsigned(codeHead.length + instructions.length), codeHead],
  ]);
  return new Uint8Array(head.concat(instructions));
}

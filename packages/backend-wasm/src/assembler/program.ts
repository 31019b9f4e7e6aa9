import { compileExpressions, type Expression } from "@lowrank/core";
import { type Code, encodeModule, TYPE, unsigned } from "./encoding.js";
import { at, below, type Int, int, loadInt, plus } from "./integers.js";
import type { Vectors } from "./vectors.js";

/** A local. As code, it reads itself. */
export type Variable = readonly [opcode: 0x20, index: Code];

/** Where a job's whole-number arguments and its formulas' parameters lie in memory. */
export const ARGUMENTS_ADDRESS = 256;
export const PARAMETERS_ADDRESS = 512;
export const MOST_PARAMETERS = 64;

/** A kernel being written: one function that does one task of a job. */
export class Program {
  readonly task: Variable = [0x20, 0];
  readonly thread: Variable = [0x20, 1];
  private readonly locals: number[] = [];
  private readonly body: Code[] = [];
  private readonly parameters: Variable[] = [];

  constructor(readonly vectors: Vectors) {}

  /** The job's named arguments. Each is read from memory where it is used, which leaves registers to inner loops. */
  arguments<Name extends string>(names: readonly Name[]): Record<Name, Int> {
    const entries = names.map((name, position) => [name, loadInt(at(0, ARGUMENTS_ADDRESS + 4 * position))]);
    return Object.fromEntries(entries);
  }

  emit(code: Code): void {
    this.body.push(code);
  }

  int(initial: Int): Variable {
    return this.local(TYPE.i32, int(initial));
  }

  vector(initial: Code): Variable {
    return this.local(TYPE.v128, initial);
  }

  set([, index]: Variable, value: Code): void {
    this.emit([value, 0x21, index]);
  }

  advance(variable: Variable, step: Int): void {
    this.set(variable, plus(variable, step));
  }

  /** `memory.copy`, which calls out of the kernel and so pays only for long runs. */
  copy(target: Int, source: Int, bytes: Int): void {
    this.emit([int(target), int(source), int(bytes), 0xfc, 10, 0, 0]);
  }

  /** `memory.fill` with zeros. */
  clear(target: Int, bytes: Int): void {
    this.emit([int(target), int(0), int(bytes), 0xfc, 11, 0]);
  }

  when(condition: Int, body: () => void, otherwise?: () => void): void {
    this.emit([int(condition), 0x04, 0x40]);
    body();
    if (otherwise) {
      this.emit(0x05);
      otherwise();
    }
    this.emit(0x0b);
  }

  while(condition: Int, body: () => void): void {
    this.when(condition, () => {
      this.emit([0x03, 0x40]);
      body();
      this.emit([int(condition), 0x0d, 0, 0x0b]);
    });
  }

  /** for (index = start; index < end; index += step) */
  for(start: Int, end: Int, step: Int, body: (index: Variable) => void): void {
    const [index, limit] = [this.int(start), this.int(end)];
    this.while(below(index, limit), () => {
      body(index);
      this.advance(index, step);
    });
  }

  /** Evaluates formulas on one vector of each input. */
  evaluate(expressions: readonly Expression[], input: (index: number) => Code): Code[] {
    const { vectors } = this;
    return compileExpressions<Code, Code>(expressions, {
      input: (index) => this.vector(input(index)),
      parameter: (index) => this.parameter(index),
      constant: (value) => vectors.constant(value),
      unary: (operator, operand) => this.vector(vectors.unary(operator, operand)),
      binary: (operator, left, right) => this.vector(vectors.apply(operator, left, right)),
      compare: (operator, left, right) => vectors.apply(operator, left, right),
      isNaN: (operand) => vectors.apply("differs", operand, operand),
      select: (test, ifTrue, ifFalse) => this.vector(vectors.select(test, ifTrue, ifFalse)),
    });
  }

  assemble(shared: boolean): Uint8Array<ArrayBuffer> {
    return encodeModule(this.locals, this.body, shared);
  }

  /** Read once, before the kernel's loops. The engine then lifts whatever depends on it alone out of them too. */
  private parameter(index: number): Variable {
    if (!this.parameters[index]) {
      this.parameters[index] = this.vector(
        this.vectors.loadSplat(at(0, PARAMETERS_ADDRESS + index * this.vectors.bytes)),
      );
      this.body.unshift(this.body.pop() as Code);
    }
    return this.parameters[index];
  }

  private local(type: number, initial: Code): Variable {
    const variable: Variable = [0x20, unsigned(this.locals.push(type) + 1)];
    this.set(variable, initial);
    return variable;
  }
}

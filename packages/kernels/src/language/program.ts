import { compileExpressions, type Expression } from "@lowrank/core";
import { type Address, below, type Int, plus, type Variable } from "./integers.js";
import type { Store, Vector, Vectors } from "./vectors.js";

export type { Variable };

export type Statement =
  | { readonly kind: "set"; readonly variable: Variable; readonly value: Int | Vector }
  | Store
  | { readonly kind: "copy"; readonly target: Int; readonly source: Int; readonly bytes: Int }
  | { readonly kind: "clear"; readonly target: Int; readonly bytes: Int }
  | { readonly kind: "prefetch"; readonly address: Address }
  | { readonly kind: "when"; readonly test: Int; readonly body: Statement[]; readonly otherwise: Statement[] }
  | { readonly kind: "while"; readonly test: Int; readonly body: Statement[] };

/** A kernel being written: one function that does one task of a job. Each backend renders it in its own language. */
export class Program {
  readonly task: Variable = { kind: "variable", index: 0 };
  readonly thread: Variable = { kind: "variable", index: 1 };
  /** The type of each variable, from those two on. */
  readonly variables: ("int" | "vector")[] = ["int", "int"];
  readonly body: Statement[] = [];
  private block = this.body;
  private readonly parameters: Variable[] = [];

  constructor(readonly vectors: Vectors) {}

  /** The job's named arguments. Each is read from memory where it is used, which leaves registers to inner loops. */
  arguments<Name extends string>(names: readonly Name[]): Record<Name, Int> {
    const entries = names.map((name, position) => [name, { kind: "argument", position }]);
    return Object.fromEntries(entries);
  }

  emit(statement: Statement): void {
    this.block.push(statement);
  }

  int(initial: Int): Variable {
    return this.local("int", initial);
  }

  vector(initial: Vector): Variable {
    return this.local("vector", initial);
  }

  set(variable: Variable, value: Int | Vector): void {
    this.emit({ kind: "set", variable, value });
  }

  advance(variable: Variable, step: Int): void {
    this.set(variable, plus(variable, step));
  }

  /** It calls out of the kernel, and so pays only for long runs. */
  copy(target: Int, source: Int, bytes: Int): void {
    this.emit({ kind: "copy", target, source, bytes });
  }

  clear(target: Int, bytes: Int): void {
    this.emit({ kind: "clear", target, bytes });
  }

  /** A hint that this cache line is read soon. Any address will do. */
  prefetch(address: Address): void {
    this.emit({ kind: "prefetch", address });
  }

  when(test: Int, body: () => void, otherwise?: () => void): void {
    this.emit({ kind: "when", test, body: this.collect(body), otherwise: this.collect(otherwise) });
  }

  while(test: Int, body: () => void): void {
    this.emit({ kind: "while", test, body: this.collect(body) });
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
  evaluate(expressions: readonly Expression[], input: (index: number) => Vector): Vector[] {
    const { vectors } = this;
    return compileExpressions<Vector, Vector>(expressions, {
      input: (index) => this.vector(input(index)),
      parameter: (index) => this.parameter(index),
      constant: (value) => vectors.constant(value),
      unary: (operator, operand) => this.vector(vectors.apply(operator, operand)),
      binary: (operator, left, right) => this.vector(vectors.apply(operator, left, right)),
      compare: (operator, left, right) => vectors.apply(operator, left, right),
      isNaN: (operand) => vectors.apply("differs", operand, operand),
      select: (test, ifTrue, ifFalse) => this.vector(vectors.select(test, ifTrue, ifFalse)),
    });
  }

  private collect(write?: () => void): Statement[] {
    const [outer, inner] = [this.block, []];
    this.block = inner;
    write?.();
    this.block = outer;
    return inner;
  }

  /** Read once, before the kernel's loops. The compiler then lifts whatever depends on it alone out of them too. */
  private parameter(index: number): Variable {
    if (!this.parameters[index]) {
      this.parameters[index] = this.vector({ kind: "parameter", index });
      this.body.unshift(this.block.pop() as Statement);
    }
    return this.parameters[index];
  }

  private local(type: "int" | "vector", initial: Int | Vector): Variable {
    const variable: Variable = { kind: "variable", index: this.variables.push(type) - 1 };
    this.set(variable, initial);
    return variable;
  }
}

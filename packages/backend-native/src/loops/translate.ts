// From the text of a loop to C. Every call is written out in place, so each function is typed by what it is given.

import { type LoopSource, sourceOf } from "@lowrank/core/loops";
import { type AnyNode, type Function as FunctionNode, type Pattern, parseExpressionAt } from "acorn";
import { ARRAY_NAMES, type ArrayName, isInt, type Layout, wordsIn } from "./layout.js";
import { BUILTINS, binary, METHODS } from "./operations.js";
import {
  asScalar,
  type Findings,
  int,
  int32Of,
  NOTHING,
  numberOf,
  refuse,
  type Terms,
  truthOf,
  truthValue,
  tupleOf,
  type Value,
  Writer,
} from "./writer.js";

const GLOBALS = ["Math", "Number", "Infinity", "NaN", "undefined", ...ARRAY_NAMES];

/** Each name's value, or the variables that hold it. An inner scope has the outer one as its prototype. */
type Scope = Record<string, { readonly value: Value; readonly isVariable?: boolean }>;

/** Where a statement stands: its names, and what `return`, `break` and `continue` do there. */
interface Place {
  readonly scope: Scope;
  readonly leave: (result: Value) => void;
  readonly labels?: { readonly break: string; readonly continue: string };
}

const parse = (code: unknown): FunctionNode =>
  parseExpressionAt(`${code}`, 0, { ecmaVersion: "latest" }) as FunctionNode;
const inner = (place: Place): Place => ({ ...place, scope: Object.create(place.scope) });
const nameOf = (node: AnyNode): string => (node.type === "Identifier" ? node.name : refuse("a computed name"));

class Translator {
  constructor(private readonly w: Writer) {}

  /** A value of the running program, as the loop sees it. */
  known(value: unknown): Value {
    if (value === undefined) return NOTHING;
    if (typeof value === "number") return numberOf(value);
    if (typeof value === "boolean") return truthValue(value);
    if (Array.isArray(value) && typeof value[0] === "number")
      return this.w.reserve(value.every(isInt) ? "Int32Array" : "Float64Array", value.length, value);
    if (ArrayBuffer.isView(value))
      return this.w.reserve(value.constructor.name as ArrayName, (value as Uint8Array).length);
    return { kind: "constant", value };
  }

  callLoop({ body, uses }: LoopSource, args: Value[]): Value {
    const scope: Scope = Object.create(null);
    for (const name of GLOBALS) scope[name] = { value: this.known(globalThis[name as "Math"]) };
    const list = uses && parse(uses).body;
    const values = uses?.() ?? [];
    for (const [n, node] of (list?.type === "ArrayExpression" ? list.elements : []).entries()) {
      const value = this.known(values[n]);
      if (node?.type === "Identifier") scope[node.name] = { value };
      // Some loaders turn an imported name into a property of its module.
      if (node?.type !== "MemberExpression") continue;
      const module = scope[nameOf(node.object)]?.value;
      const fields = { ...(module?.kind === "fields" && module.fields), [nameOf(node.property)]: value };
      scope[nameOf(node.object)] = { value: { kind: "fields", fields } };
    }
    return this.inline(parse(body), scope, args);
  }

  private inline({ params, body }: FunctionNode, outer: Scope, args: Value[]): Value {
    const { w } = this;
    const scope: Scope = Object.create(outer);
    for (const [n, param] of params.entries()) this.bind(param, args[n] ?? NOTHING, scope, true);
    if (body.type !== "BlockStatement") return this.value(body, scope);
    const end = w.label();
    let result: Value | undefined;
    const leave = (value: Value): void => {
      result ??= w.variableLike(value);
      w.assign(result, value);
      w.line(`goto ${end};`);
    };
    if (!this.run(body, { scope, leave })) leave(NOTHING);
    w.line(`${end}:;`);
    return result ?? NOTHING;
  }

  private bind(pattern: Pattern, value: Value, scope: Scope, isVariable: boolean): void {
    if (pattern.type === "Identifier") {
      scope[pattern.name] = { value: isVariable ? this.w.variableLike(value) : value, isVariable };
      if (isVariable) this.w.assign(scope[pattern.name].value, value);
    } else if (pattern.type === "AssignmentPattern")
      this.bind(pattern.left, value === NOTHING ? this.value(pattern.right, scope) : value, scope, isVariable);
    else if (pattern.type === "ArrayPattern")
      for (const [n, item] of pattern.elements.entries())
        item && this.bind(item, this.item(value, numberOf(n)), scope, isVariable);
    else if (pattern.type === "ObjectPattern")
      for (const field of pattern.properties) {
        if (field.type !== "Property") refuse(field.type);
        this.bind(field.value, this.field(value, nameOf(field.key)), scope, isVariable);
      }
    else refuse(pattern.type);
  }

  private field(owner: Value, name: string): Value {
    if (owner.kind === "fields") return owner.fields[name] ?? NOTHING;
    if (owner.kind === "constant") return this.known((owner.value as Record<string, unknown>)[name]);
    if ((owner.kind === "view" || owner.kind === "list") && name === "length") return int(owner.length);
    if (owner.kind !== "view" || !(name in METHODS)) refuse(`the property ${name}`);
    return { kind: "function", call: (args) => METHODS[name](this.w, owner, ...args) };
  }

  private item(owner: Value, at: Value): Value {
    const { w } = this;
    if (at.kind === "constant") return this.field(owner, `${at.value}`);
    if (owner.kind === "view") return w.load(owner, w.index(owner, asScalar(at)));
    if (owner.kind === "list")
      return w.unpack(owner.item, `(${owner.data} + ${w.index(owner, asScalar(at))} * ${wordsIn(owner.item)})`, 0);
    return this.field(owner, `${asScalar(at).known ?? refuse("a computed name")}`);
  }

  /** What reads and writes a variable or an array's number. */
  private target(node: AnyNode, scope: Scope): { get(): Value; set(value: Value): void } {
    const { w } = this;
    if (node.type === "Identifier" && scope[node.name]?.isVariable) {
      const variable = scope[node.name].value;
      return { get: () => w.snapshot(variable), set: (value) => w.assign(variable, value) };
    }
    if (node.type !== "MemberExpression" || !node.computed) refuse("an assignment to what is no variable or array");
    const view = this.value(node.object, scope);
    if (view.kind !== "view") refuse("an assignment to a field");
    const index = w.index(view, asScalar(this.value(node.property, scope)));
    return { get: () => w.load(view, index), set: (value) => w.store(view, index, asScalar(value)) };
  }

  /** As C, or as the answer if that is known already. */
  private truth(value: Value): string | boolean {
    if (value.kind === "scalar") return value.known === undefined ? truthOf(value) : Boolean(value.known);
    return value.kind !== "constant" || Boolean(value.value);
  }

  private choose(test: Value, first: () => Value, second: () => Value): Value {
    const truth = this.truth(test);
    return typeof truth === "string" ? this.w.choose(truth, first, second) : truth ? first() : second();
  }

  private call(callee: Value, args: Value[]): Value {
    if (callee.kind === "function") return callee.call(args);
    if (callee.kind !== "constant" || typeof callee.value !== "function") refuse("a call of what is no function");
    const builtin = BUILTINS.get(callee.value);
    return builtin ? builtin(this.w, ...args.map(asScalar)) : this.callLoop(sourceOf(callee.value as () => void), args);
  }

  private unary(operator: string, operand: Value): Value {
    const { w } = this;
    if (operator === "void") return NOTHING;
    if (operator === "!") {
      const truth = this.truth(operand);
      return typeof truth === "string" ? w.scalar("bool", `!${truth}`) : truthValue(!truth);
    }
    const x = asScalar(operand);
    if (operator === "-" && x.known !== undefined) return numberOf(-x.known);
    if (operator === "~") return w.scalar("int", `~${int32Of(x)}`, [x]);
    return "+-".includes(operator)
      ? w.scalar(x.type === "real" ? "real" : "int", operator + x.code, [x])
      : refuse(operator);
  }

  private value(node: AnyNode, scope: Scope): Value {
    const { w } = this;
    const of = (part: AnyNode | null): Value => (part ? this.value(part, scope) : NOTHING);
    switch (node.type) {
      case "Literal":
        return this.known(node.value);
      case "Identifier": {
        const { value, isVariable } = scope[node.name] ?? refuse(`${node.name}, which it does not list`);
        return isVariable ? w.snapshot(value) : value;
      }
      case "MemberExpression":
        return node.computed
          ? this.item(of(node.object), of(node.property))
          : this.field(of(node.object), nameOf(node.property));
      case "ArrayExpression":
        return tupleOf(node.elements.map(of));
      case "ObjectExpression": {
        const entries = node.properties.map((field) =>
          field.type === "Property" ? [nameOf(field.key), of(field.value)] : refuse(field.type),
        );
        return { kind: "fields", fields: Object.fromEntries(entries) };
      }
      case "ArrowFunctionExpression":
        return { kind: "function", call: (args) => this.inline(node, scope, args) };
      case "CallExpression":
        return this.call(of(node.callee), node.arguments.map(of));
      case "NewExpression": {
        const name = ARRAY_NAMES.find((some) => some === nameOf(node.callee)) ?? refuse("a new object");
        return w.allocate(name, asScalar(of(node.arguments[0])));
      }
      case "SequenceExpression":
        return node.expressions.map(of).at(-1) as Value;
      case "UnaryExpression":
        return this.unary(node.operator, of(node.argument));
      case "BinaryExpression":
        return binary(w, node.operator, of(node.left), of(node.right));
      case "ConditionalExpression":
        return this.choose(
          of(node.test),
          () => of(node.consequent),
          () => of(node.alternate),
        );
      case "LogicalExpression": {
        const [left, right] = [of(node.left), (): Value => of(node.right)];
        if (node.operator === "??") return left === NOTHING ? right() : left;
        return node.operator === "&&" ? this.choose(left, right, () => left) : this.choose(left, () => left, right);
      }
      case "AssignmentExpression": {
        if (node.left.type === "ArrayPattern") {
          const items = of(node.right);
          for (const [n, left] of node.left.elements.entries())
            left && this.target(left, scope).set(this.item(items, numberOf(n)));
          return items;
        }
        const target = this.target(node.left, scope);
        const value =
          node.operator === "=" ? of(node.right) : binary(w, node.operator.slice(0, -1), target.get(), of(node.right));
        target.set(value);
        return value;
      }
      case "UpdateExpression": {
        const target = this.target(node.argument, scope);
        const before = target.get();
        const after = binary(w, node.operator[0], before, numberOf(1));
        target.set(after);
        return node.prefix ? after : before;
      }
      default:
        return refuse(node.type);
    }
  }

  /** `goesOn` gives the test before each turn, `turn` the body, and `step` what follows it. */
  private repeat(place: Place, goesOn: () => Value, turn: (place: Place) => void, step?: () => void): void {
    const { w } = this;
    const labels = { break: w.label(), continue: w.label() };
    w.line("for (;;) {");
    w.line(`if (!${truthOf(asScalar(goesOn()))}) break;`);
    turn(inner({ ...place, labels }));
    w.line(`${labels.continue}:;`);
    step?.();
    w.line(`} ${labels.break}:;`);
  }

  /** Returns whether it always jumps away, so that what follows is never reached. */
  private run(node: AnyNode, place: Place): boolean {
    const { w } = this;
    const { scope } = place;
    switch (node.type) {
      case "BlockStatement": {
        const own = inner(place);
        return node.body.some((statement) => this.run(statement, own));
      }
      case "ReturnStatement":
        place.leave(node.argument ? this.value(node.argument, scope) : NOTHING);
        return true;
      case "BreakStatement":
      case "ContinueStatement":
        if (node.label) refuse("a label");
        w.line(`goto ${place.labels?.[node.type === "BreakStatement" ? "break" : "continue"]};`);
        return true;
      case "IfStatement": {
        const truth = this.truth(this.value(node.test, scope));
        const branch = (some?: AnyNode | null): boolean => !!some && this.run(some, place);
        if (typeof truth === "boolean") return branch(truth ? node.consequent : node.alternate);
        w.line(`if (${truth}) {`);
        const first = branch(node.consequent);
        w.line("} else {");
        const second = branch(node.alternate);
        w.line("}");
        return first && second;
      }
      case "VariableDeclaration":
        for (const { id, init } of node.declarations)
          this.bind(id, init ? this.value(init, scope) : NOTHING, scope, node.kind !== "const");
        break;
      case "WhileStatement":
        this.repeat(
          place,
          () => this.value(node.test, scope),
          (own) => this.run(node.body, own),
        );
        break;
      case "ForStatement": {
        const head = inner(place);
        if (node.init) this.run(node.init, head);
        const goesOn = (): Value => (node.test ? this.value(node.test, head.scope) : numberOf(1));
        this.repeat(
          head,
          goesOn,
          (own) => this.run(node.body, own),
          () => node.update && this.run(node.update, head),
        );
        break;
      }
      case "ForOfStatement": {
        const [items, index] = [this.value(node.right, scope), w.scalar("int", "0")];
        if (node.left.type !== "VariableDeclaration") refuse("for-of without a declaration");
        const { id } = node.left.declarations[0];
        const turn = (own: Place): void => {
          this.bind(id, this.item(items, index), own.scope, false);
          this.run(node.body, own);
        };
        this.repeat(
          place,
          () => binary(w, "<", index, this.field(items, "length")),
          turn,
          () => w.line(`${index.code}++;`),
        );
        break;
      }
      case "EmptyStatement":
        break;
      default:
        this.value(node.type === "ExpressionStatement" ? node.expression : node, scope);
    }
    return false;
  }
}

/** A variable is a whole number until something else is assigned to it. Then the function is written again. */
export function translate(source: LoopSource, layouts: readonly Layout[], name: string, terms: Terms): string {
  const findings: Findings = { variables: new Map(), returned: new Set() };
  for (;;) {
    const w = new Writer(findings, terms);
    const given = w.unpack({ fields: { ...layouts } as unknown as Record<string, Layout> }, "words", 1);
    const args = given.kind === "fields" ? Object.values(given.fields) : [];
    const result = new Translator(w).callLoop(source, source.isParallel ? [int("task"), ...args] : args);
    const code = w.finish(source.isParallel ? NOTHING : result, name);
    if (!w.isStale) return code;
  }
}

import { type Backend, InputError, type Precision } from "@lowrank/core";
import { Argument, type Command } from "commander";
import { BACKEND_NAMES, type BackendName, startBackend } from "../backends.js";
import { printLines, toJson } from "../terminal.js";

const EXAMPLES = `
Examples:
  lowrank backends
  lowrank backends cuda --check`;

interface Flags {
  readonly check?: boolean;
  readonly json?: boolean;
}

interface Checked {
  readonly passed: number;
  readonly failures: readonly string[];
}

type Status =
  | { name: BackendName; available: true; device: string; precision: Precision; checks?: Checked }
  | { name: BackendName; available: false; problem: string };

async function checkConformance(backend: Backend): Promise<Checked> {
  const { conformanceChecks } = await import("@lowrank/conformance");
  const failures: string[] = [];
  for (const { name, run } of conformanceChecks) {
    await run(backend).catch((error: Error) => failures.push(`${name}: ${error.message}`));
  }
  return { passed: conformanceChecks.length - failures.length, failures };
}

async function statusOf(name: BackendName, { check }: Flags): Promise<Status> {
  const backend = await startBackend({ backend: name }).catch((error: Error) => error);
  if (backend instanceof Error) return { name, available: false, problem: backend.message };
  try {
    const { device, precision } = backend;
    return { name, available: true, device, precision, checks: check ? await checkConformance(backend) : undefined };
  } finally {
    await backend.dispose();
  }
}

function describe(status: Status): string[] {
  const name = status.name.padEnd(8);
  if (!status.available) return [`${name}not available: ${status.problem}`];
  const { device, precision, checks } = status;
  const verdict = checks ? `; ${checks.passed} checks passed, ${checks.failures.length} failed` : "";
  return [`${name}${device}, ${precision} bits${verdict}`, ...(checks?.failures ?? []).map((line) => `  ${line}`)];
}

async function listBackends(only: BackendName | undefined, flags: Flags): Promise<void> {
  const statuses: Status[] = [];
  for (const name of only ? [only] : BACKEND_NAMES) {
    const status = await statusOf(name, flags);
    if (only && !status.available) throw new InputError(status.problem);
    if (!flags.json) printLines(describe(status));
    statuses.push(status);
  }
  if (flags.json) process.stdout.write(toJson(statuses));
  const faulty = statuses.filter((status) => status.available && status.checks?.failures.length);
  if (faulty.length > 0) throw new Error(`${faulty.map(({ name }) => name).join(", ")} gave wrong answers here`);
}

export function addBackends(program: Command): void {
  program
    .command("backends")
    .description("list the backends that run here, and what the others lack")
    .addArgument(new Argument("[name]", "only this one; exits with 2 if it cannot start").choices(BACKEND_NAMES))
    .option("--check", "run the conformance suite on each")
    .option("--json", "print JSON")
    .addHelpText("after", EXAMPLES)
    .action(listBackends);
}

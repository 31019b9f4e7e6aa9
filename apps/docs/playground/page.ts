import type { Progress } from "@lowrank/core";
import { FLAGS } from "./flags.js";
import { EXAMPLE_NAMES, type Example, type Job, type Reply } from "./messages.js";

const SLIDERS = ["holes", "outliers", "noise"] as const;

const byId = <Found = HTMLElement>(id: string): Found => document.getElementById(id) as Found;

function paint(id: string, picture = new ImageData(1, 1)): void {
  const canvas = Object.assign(byId<HTMLCanvasElement>(id), { width: picture.width, height: picture.height });
  canvas.getContext("2d")?.putImageData(picture, 0, 0);
}

/** A line for each stage, since misfits are comparable only within one. */
function misfitPath(history: readonly Progress[]): string {
  const steps = history.filter(({ loss }) => loss > 0 && loss < Infinity);
  const logs = steps.map(({ loss }) => Math.log(loss));
  const [low, high] = [Math.min(...logs), Math.max(...logs)];
  const point = (n: number): string => `${(100 * n) / steps.length} ${3 + (94 * (high - logs[n])) / (high - low || 1)}`;
  return steps.map(({ stage }, n) => `${stage === steps[n - 1]?.stage ? "L" : "M"}${point(n)}`).join("");
}

function flagField(flag: string, example: string | readonly string[]): HTMLElement {
  const field =
    typeof example === "string"
      ? Object.assign(document.createElement("input"), {
          type: example === "file" ? "file" : "text",
          placeholder: example,
        })
      : document.createElement("select");
  if (typeof example !== "string") field.append(...["", ...example].map((choice) => new Option(choice)));
  const label = document.createElement("label");
  label.append(`--${flag}`, Object.assign(field, { name: `--${flag}` }));
  return label;
}

class Playground {
  private readonly form = byId<HTMLFormElement>("lab");
  private worker?: Worker;
  private file?: File;
  private history: Progress[] = [];
  private redraw = 0;
  /** The worker takes one job at a time. Only the latest request waits for it. */
  private current?: Job;
  private waiting?: Job;

  constructor() {
    const { form } = this;
    form.example.replaceChildren(...EXAMPLE_NAMES.map((name) => new Option(name)));
    byId("flags").replaceChildren(...Object.entries(FLAGS).map(([flag, example]) => flagField(flag, example)));
    form.example.oninput = () => this.choose(undefined);
    form.file.onchange = () => this.choose(form.file.files[0]);
    for (const name of SLIDERS) form[name].oninput = () => this.choose(undefined);
    form.ondragover = (event) => event.preventDefault();
    form.ondrop = (event) => {
      event.preventDefault();
      if (!event.dataTransfer?.files.length || this.current?.backend) return;
      form.file.files = event.dataTransfer.files;
      this.choose(form.file.files[0]);
    };
    form.onsubmit = (event) => {
      event.preventDefault();
      this.request(form.backend.value);
    };
    byId("cancel").onclick = () => {
      this.stop();
      this.finish("Cancelled.");
    };
    this.choose(undefined);
  }

  /** Ends the worker wherever it is. The next job starts another. */
  stop(): void {
    cancelAnimationFrame(this.redraw);
    this.worker?.terminate();
    this.worker = this.current = this.waiting = undefined;
  }

  private choose(file: File | undefined): void {
    const { form } = this;
    this.file = file;
    if (file) form.example.selectedIndex = -1;
    else form.file.value = "";
    if (!file && form.example.selectedIndex < 0) form.example.selectedIndex = 0;
    byId<HTMLFieldSetElement>("damage").disabled = file !== undefined;
    for (const name of SLIDERS) form[name].nextElementSibling.value = `${form[name].value}%`;
    this.request(undefined);
  }

  private request(backend: Job["backend"]): void {
    const [holes, outliers, noise] = SLIDERS.map((name) => this.form[name].value / 100);
    const example: Example = { name: this.form.example.value, holes, outliers, noise };
    const entered = ({ files, value }: HTMLInputElement): string | File | undefined => (files ? files[0] : value);
    const flags = Object.fromEntries(Object.keys(FLAGS).map((flag) => [flag, entered(this.form[`--${flag}`])]));
    this.waiting = { source: this.file ?? example, flags, backend };
    this.history = [];
    this.showProgress();
    this.showResult();
    this.setRunning(backend !== undefined);
    this.next();
  }

  private next(): void {
    if (this.current || !this.waiting) return;
    [this.current, this.waiting] = [this.waiting, undefined];
    this.worker ??= new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    this.worker.onmessage = ({ data }) => this.receive(data);
    this.worker.onerror = ({ message = "reload the page" }) => {
      this.stop();
      this.finish(`The worker failed: ${message}`);
    };
    this.worker.postMessage(this.current);
  }

  private receive(reply: Reply): void {
    if (reply.kind === "progress") {
      this.history.push(reply.progress);
      cancelAnimationFrame(this.redraw);
      this.redraw = requestAnimationFrame(() => this.showProgress());
      return;
    }
    if (reply.kind === "read") paint("before", reply.picture);
    if (reply.kind === "read" && this.current?.backend) return;
    if (reply.kind === "failed" && !this.current?.backend) paint("before");
    if (reply.kind === "cleaned") this.showResult(reply);
    this.current = undefined;
    if (this.waiting) this.next();
    else this.finish(reply.message);
  }

  private finish(message: string): void {
    cancelAnimationFrame(this.redraw);
    this.showProgress();
    this.setRunning(false);
    byId<HTMLProgressElement>("progress").value = byId("report").childElementCount;
    byId("status").textContent = message;
  }

  private setRunning(isRunning: boolean): void {
    for (const id of ["run", "choices"]) byId<HTMLButtonElement>(id).disabled = isRunning;
    byId<HTMLButtonElement>("cancel").disabled = !isRunning;
    if (isRunning) byId("status").textContent = "Starting…";
  }

  private showProgress(): void {
    const latest = this.history.at(-1);
    byId<HTMLProgressElement>("progress").value = latest?.fraction ?? 0;
    byId("misfit").setAttribute("d", misfitPath(this.history));
    if (latest) byId("status").textContent = `Iteration ${latest.iteration}: ${latest.stage}`;
  }

  private showResult(result?: Reply & { kind: "cleaned" }): void {
    paint("after", result?.picture);
    for (const { href } of byId("downloads").querySelectorAll("a")) URL.revokeObjectURL(href);
    const links = (result?.files ?? []).map((file) => {
      const link = { href: URL.createObjectURL(file), download: file.name, textContent: file.name };
      return Object.assign(document.createElement("a"), link);
    });
    byId("downloads").replaceChildren(...links);
    const frame = { title: "Report", sandbox: "allow-scripts allow-downloads", srcdoc: result?.report };
    byId("report").replaceChildren(...(result ? [Object.assign(document.createElement("iframe"), frame)] : []));
  }
}

/** Brings the form to life, and returns how to stop it. */
export function startPlayground(): () => void {
  const playground = new Playground();
  return () => playground.stop();
}

// Small jobs of the usual kinds. V8 compiles a function when it first runs, so these decide what is stored.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { jsBackend } from "@lowrank/backend-js";
import { damage, plantedTucker, toDense } from "@lowrank/core";
import { encodeNpz } from "@lowrank/io";

async function exactArray() {
  const { data, shape } = await toDense(plantedTucker({ shape: [30, 30, 30], rank: 2 }), { backend: jsBackend() });
  const given = { data: damage(data, { observed: 0.8, corruption: 0.05 }), shape };
  return Buffer.concat([...(await encodeNpz({ given }))]);
}

function sensorTable() {
  const rows = Array.from({ length: 120 }, (_, hour) => {
    const waves = Float64Array.from({ length: 8 }, (_, sensor) => 9 + Math.sin(hour / (4 + sensor)));
    const cells = [...damage(waves, { observed: 0.8, noise: 0.01, seed: hour })];
    return [new Date(hour * 3_600_000).toISOString(), ...cells.map((value) => value.toFixed(2))];
  });
  return ["time,a,b,c,d,e,f,g,h", ...rows].join("\n");
}

export async function warmUp(main) {
  const folder = mkdtempSync(join(tmpdir(), "lowrank-"));
  try {
    for (const [name, content] of Object.entries({ "array.npz": await exactArray(), "table.csv": sensorTable() })) {
      const input = join(folder, name);
      writeFileSync(input, content);
      const code = await main(["clean", input, "--out", `${input}-out`, "--quiet"]);
      if (code !== 0) throw new Error(`The bundled command cannot clean ${name}`);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

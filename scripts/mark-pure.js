// A bundler keeps every call at the top of a module, unless a comment says that it has no effect. This adds that comment
// to each loop in a package's built files, so that the loops which a program does not use are left out of it.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

for (const name of readdirSync("dist", { recursive: true }).filter((path) => path.endsWith(".js"))) {
  const code = readFileSync(join("dist", name), "utf8");
  const marked = code.replace(/^((?:export )?const \w+ = )((?:loop|parallelLoop|helper)\()/gm, "$1/* @__PURE__ */ $2");
  if (marked !== code) writeFileSync(join("dist", name), marked);
}

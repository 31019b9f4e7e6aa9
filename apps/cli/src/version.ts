import { readFileSync } from "node:fs";

// Node 20 warns on JSON imports. A bundle must also sit one folder below its package.json.
export const VERSION: string = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8")).version;

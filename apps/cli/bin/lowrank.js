#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";
import { main } from "../dist/index.js";
import { isShortOfAddresses, runAgainWithinLimit } from "./address-space.js";

// Node 20 keeps WebAssembly's fused multiply-add behind a flag. Later releases have it on.
if (process.versions.node.startsWith("20.")) setFlagsFromString("--experimental-wasm-relaxed-simd");
// The young generation starts at 1 MB, and would be collected many times on its way to its full size.
setFlagsFromString("--semi-space-growth-factor=4");

process.exitCode = await (isShortOfAddresses() ? runAgainWithinLimit() : main(process.argv.slice(2)));

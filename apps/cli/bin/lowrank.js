#!/usr/bin/env node
import { main } from "../dist/index.js";
import { isShortOfAddresses, runAgainWithinLimit } from "./address-space.js";
import { tuneEngine } from "./engine.js";

tuneEngine();

process.exitCode = await (isShortOfAddresses() ? runAgainWithinLimit() : main(process.argv.slice(2)));

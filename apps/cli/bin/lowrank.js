#!/usr/bin/env node
// This folder is CommonJS, since Node's loader of modules takes a fortieth of a small job to start.
const { main } = require("../dist/loader.cjs");
const { isShortOfAddresses, runAgainWithinLimit } = require("./address-space.js");
const { tuneEngine } = require("./engine.js");

tuneEngine();
// A job that never ends must not pass for a success.
process.exitCode = 1;

const flushed = (stream) => stream.writableLength > 0 && new Promise((resolve) => stream.write("", resolve));

(isShortOfAddresses() ? runAgainWithinLimit() : main(process.argv.slice(2))).then(async (code) => {
  await Promise.all([process.stdout, process.stderr].map(flushed));
  // Left to itself, Node would first take its heap apart.
  process.exit(code);
});

#!/usr/bin/env node
import { runProgram } from "./program.js";

const { stdout, stderr } = process;
// A failed write also reaches its own callback, which is where it is handled.
for (const stream of [stdout, stderr]) stream.on("error", () => {});

const status = await runProgram(process.argv.slice(2), {
  stdin: () => process.stdin,
  stdout,
  stderr,
  writeBytes: (bytes, done) => stdout.write(bytes, done),
});

// Leaving at once matters when standard input is a pipe whose writer has not finished.
await Promise.all([stdout, stderr].map((stream) => new Promise((done) => stream.write("", done))));
process.exit(status);

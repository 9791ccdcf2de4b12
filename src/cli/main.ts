import { setFlagsFromString } from "node:v8";
import { createProgram } from "./program.ts";
import { exitWithError, watchOutput } from "./system-failures.ts";

watchOutput();
process.on("uncaughtException", exitWithError);

const program = createProgram(process.argv.slice(2));

// Commands are short-lived and allocate much. V8's defaults, made for servers, spend a fifth of a build on
// growing the heap in small steps and on optimizing that never pays off.
program.hook("preAction", () =>
  setFlagsFromString("--semi-space-growth-factor=16 --heap-growing-percent=200 --no-turbo-inlining"),
);

await program.parseAsync();

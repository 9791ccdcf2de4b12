// Upstream keeps its version, the fix languages of a product and what is packaged with it only in CMake files.
import { posix } from "node:path";
import type { FileSource } from "./files.ts";

export interface CmakeCall {
  readonly name: string;
  /** Without quotes, and with the variables that the file has set put in. */
  readonly args: readonly string[];
  readonly file: string;
  readonly offset: number;
}

/** The calls in a folder's CMakeLists.txt. Conditions are not evaluated: a call in an `if` counts. */
export function cmakeCalls(source: FileSource, dir: string): CmakeCall[] {
  const file = posix.join(dir, "CMakeLists.txt");
  const variables = new Map<string, string>();
  const calls = (source.text(file) ?? "").matchAll(/^[ \t]*(\w+)[ \t]*\(((?:"[^"]*"|#.*|[^"#)])*)\)/gm);
  return [...calls].map(({ 1: name = "", 2: inside = "", index: offset }) => {
    const args = [...inside.matchAll(/"([^"]*)"|#.*|([^\s"#]+)/g)]
      .flatMap(([, quoted, bare]) => quoted ?? bare ?? [])
      .map((arg) => arg.replace(/\$\{(\w+)\}/g, (use, variable: string) => variables.get(variable) ?? use));
    if (name === "set" && args[0] !== undefined) variables.set(args[0], args[1] ?? "");
    return { name, args, file, offset };
  });
}

/** The value of the first `set` of a variable. */
export function cmakeSetting(calls: readonly CmakeCall[], variable: string): string | undefined {
  return calls.find(({ name, args }) => name === "set" && args[0] === variable)?.args[1];
}

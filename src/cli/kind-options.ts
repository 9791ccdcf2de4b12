import type { Command } from "commander";

const withNames = (text: string, earlier: readonly string[] = []): string[] => [
  ...earlier,
  ...text.split(","),
];

/** Adds the flags that make a `KindChoice`. */
export function withKindOptions(command: Command): Command {
  return command
    .option("--only <kind...>", "write these kinds of output, and no others", withNames)
    .option("--with <kind...>", "write these kinds of output too", withNames)
    .option("--skip <kind...>", "leave out these kinds of output", withNames);
}

import type { Command, Option } from "commander";
import { homedir } from "node:os";
import { PACKAGE_ROOT } from "../base/package-root.ts";
import { ID_PATTERN } from "../model/ids.ts";
import { KIND_NAMES } from "../model/output-kinds.ts";
import { findTree, productIds } from "../tree/layout.ts";

/** What the words before the cursor have settled. */
interface ParsedWords {
  command: Command;
  /** How many arguments the command has had. */
  operands: number;
  /** The option that would take the next word. */
  option?: Option;
  root?: string;
}

/** What the last word could become. */
export async function candidatesFor(program: Command, words: readonly string[]): Promise<string[]> {
  // Bash hands over `--format=json` as three words; other shells, as one.
  const last = words.at(-1) === "=" ? "" : (words.at(-1) ?? "");
  const [, flag, current = last] = /^(--[^=]+)=(.*)$/.exec(last) ?? [];
  const before = [...words.slice(0, -1), flag ?? []]
    .flat()
    .filter((word) => word !== "=")
    .flatMap((word) => /^(--[^=]+)=(.*)$/.exec(word)?.slice(1) ?? word);
  const all = await wordsAt(parseWords(program, before), current.startsWith("-"));
  return all.filter((word) => word.startsWith(current)).map((word) => (flag ? `${flag}=${word}` : word));
}

function optionsOf(command: Command): Option[] {
  const help = command.createHelp();
  return [...help.visibleOptions(command), ...help.visibleGlobalOptions(command)];
}

function parseWords(program: Command, words: readonly string[]): ParsedWords {
  const parsed: ParsedWords = { command: program, operands: 0 };
  for (const word of words) {
    if (word.startsWith("-")) {
      const option = optionsOf(parsed.command).find(({ long, short }) => word === long || word === short);
      parsed.option = option?.required || option?.optional ? option : undefined;
    } else if (parsed.option) {
      if (parsed.option.long === "--root") parsed.root = word.replace(/^~(?=\/|$)/, homedir);
      if (!parsed.option.variadic) parsed.option = undefined;
    } else {
      const subcommand = parsed.command.commands.find((command) => command.name() === word);
      if (subcommand) parsed.command = subcommand;
      else if (word !== "help" || parsed.command.commands.length === 0) parsed.operands++;
    }
  }
  return parsed;
}

async function wordsAt(parsed: ParsedWords, isFlag: boolean): Promise<readonly string[]> {
  const { command, operands, option, root } = parsed;
  if (isFlag) return [...new Set(optionsOf(command).flatMap(({ long }) => long ?? []))];
  if (!option && command.commands.length > 0) {
    const visible = operands === 0 ? command.createHelp().visibleCommands(command) : [];
    return visible.map((subcommand) => subcommand.name());
  }
  if (command.name() === "lint" && (option?.long === "--select" || option?.long === "--mute"))
    return (await import("../authoring/lint/selection.ts")).knownIds();
  if (option?.flags.includes("<kind...>")) return KIND_NAMES;
  const value = option ?? command.registeredArguments[operands];
  const isProduct = value?.name() === "product" || option?.flags.includes("<product>");
  return value?.argChoices ?? (isProduct ? productsOf(root ?? findTree(".") ?? PACKAGE_ROOT) : []);
}

/** Shells insert a candidate as it is, so a folder whose name is no id is left out. */
async function productsOf(root: string): Promise<string[]> {
  const { withTree } = await import("../tree/tree.ts");
  const ids = await withTree(root, { python: false }, ({ files, layers }) => productIds(files, layers));
  return ids.filter((id) => ID_PATTERN.test(id));
}

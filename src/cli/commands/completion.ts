import { Argument, type Command } from "commander";
import { invoke, withExamples } from "../invocation.ts";

/** Each script asks `content complete` at every Tab, so it never goes stale. With no answer, it offers files. */
const SCRIPTS = {
  bash: `_content() {
  local word
  COMPREPLY=()
  while IFS= read -r word; do COMPREPLY+=("$word"); done < <(
    content complete -- "\${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null
  )
}
complete -o default -F _content content`,

  zsh: `_content() {
  local -a found
  found=(\${(f)"$(content complete -- "\${(@)words[2,CURRENT]}" 2>/dev/null)"})
  if (( $#found )); then compadd -a found; else _files; fi
}
compdef _content content`,

  fish: `function __content_complete
    set -l words (commandline -opc)
    set -e words[1]
    set -l current (commandline -ct)
    content complete -- $words "$current" 2>/dev/null
    or __fish_complete_path "$current"
end
complete -c content -f -a '(__content_complete)'`,
};

export function addCompletionCommands(program: Command): void {
  const completion = program
    .command("completion")
    .description("print the script that has a shell complete commands, options and products")
    .addArgument(new Argument("<shell>", "the shell").choices(Object.keys(SCRIPTS)))
    .action((shell: keyof typeof SCRIPTS) =>
      invoke(completion, async ({ terminal }) => {
        terminal.result({ ok: true, script: SCRIPTS[shell] }, () => [SCRIPTS[shell]]);
        return true;
      }),
    );
  withExamples(
    completion,
    "content completion bash > ~/.local/share/bash-completion/completions/content",
    "content completion fish > ~/.config/fish/completions/content.fish",
  );

  const complete = program
    .command("complete", { hidden: true })
    .description("list what the last word could become, and exit with 1 if there is nothing")
    .argument("[words...]", "the command line up to the cursor")
    .action((words: readonly string[]) =>
      invoke(complete, async ({ terminal }) => {
        const { candidatesFor } = await import("../completion-candidates.ts");
        const candidates = await candidatesFor(program, words);
        terminal.result({ candidates }, () => candidates);
        return candidates.length > 0;
      }),
    );
  withExamples(complete, "content complete -- build --product rh");
}

import type { Command } from "commander";
import { count } from "../../base/diagnostics/format.ts";
import { inTree, invoke, withExamples } from "../invocation.ts";

export function addComponentCommands(program: Command): void {
  const component = program
    .command("component")
    .description("see the content by the software that it is about");
  withExamples(component, "content component list", "content component show openssh");
  addListCommand(component);
  addShowCommand(component);
}

function addListCommand(parent: Command): void {
  const command = parent
    .command("list")
    .description("list the components with their packages, and count their rules and declared changes")
    .action(() =>
      invoke(command, async (invocation) => {
        const { terminal } = invocation;
        const [{ loadComponents }, { formatComponentList }] = await Promise.all([
          import("../../authoring/components/find.ts"),
          import("../../authoring/components/text.ts"),
        ]);
        const all = await inTree(invocation, loadComponents);
        const components = all.map(({ name, packages, rules, groups, templates, changelog, origin }) => ({
          name,
          packages,
          rules,
          groups,
          templates,
          changelog,
          file: origin.file,
        }));
        terminal.result({ ok: true, components }, () => formatComponentList(all, terminal.paint));
        return true;
      }),
    );
  withExamples(command, "content component list", "content component list --json");
}

function addShowCommand(parent: Command): void {
  const command = parent
    .command("show")
    .description("show a component's changes, rules, variants, variables, templates, controls and profiles")
    .argument("<component>", "its name, or one of its packages or rules")
    .option("-p, --product <id...>", "the products to read (default: all of a few, else the likeliest)")
    .action((name: string, { product }: { readonly product?: readonly string[] }) =>
      invoke(command, async (invocation) => {
        const { terminal } = invocation;
        const [
          { loadComponents, pickComponent },
          { describeComponent, likelyProducts },
          { formatComponent },
        ] = await Promise.all([
          import("../../authoring/components/find.ts"),
          import("../../authoring/components/describe.ts"),
          import("../../authoring/components/text.ts"),
        ]);
        const view = await inTree(invocation, async (tree) => {
          const component = pickComponent(loadComponents(tree), name);
          const { chosen, others } = product
            ? { chosen: product, others: [] }
            : likelyProducts(tree, component);
          if (others.length > 0)
            terminal.notice(
              `Showing ${chosen.join(", ")}. Use --product for ${count(others.length, "other product")}.`,
            );
          return describeComponent(tree, component, chosen);
        });
        terminal.result({ ok: true, ...view }, () => formatComponent(view, terminal.paint));
        return true;
      }),
    );
  withExamples(
    command,
    "content component show openssh",
    "content component show openssh -p rhel9 debian12 --json",
  );
}

import { Option, type Command } from "commander";
import { resolve } from "node:path";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import type { Review } from "../../compare/review/result.ts";
import { invoke, positiveInteger, withExamples, type Invocation } from "../invocation.ts";

const FORMATS = ["text", "markdown", "html", "json"] as const;

interface Flags {
  readonly product?: string[];
  readonly format: (typeof FORMATS)[number];
  readonly full?: boolean;
  readonly out?: string;
  readonly cache: boolean;
  readonly jobs?: number;
}

export function addReviewCommand(program: Command): void {
  const command = program
    .command("review")
    .description("show what a branch changes in the checks, fixes and profiles of every product")
    .argument("[range]", "BASE, or BASE...HEAD (default: the working tree against the default branch)")
    .option("-p, --product <id...>", "the products to review (default: all)")
    .addOption(new Option("--format <format>", "how to print the review").choices(FORMATS).default("text"))
    .option("--full", "fold and cut nothing in the text format")
    .option("-o, --out <dir>", "the output folder of builds, which holds the cache (default: build)")
    .option("--no-cache", "neither use nor keep the work of other reviews")
    .option(
      "-j, --jobs <n>",
      "how many products are built at once (default: one for each core)",
      positiveInteger,
    )
    .action((range: string | undefined, flags: Flags) =>
      invoke(command, async (invocation) => {
        // --product takes every word after it, but no product is called like a range.
        const trailing = range === undefined && /\.\.|[/^~]/.test(flags.product?.slice(1).at(-1) ?? "");
        const review = await runReview(invocation, trailing ? flags.product?.pop() : range, flags);
        const format = invocation.terminal.json ? "json" : flags.format;
        process.stdout.write(`${(await formatted(invocation, review, { ...flags, format })).trimEnd()}\n`);
        return review.ok;
      }),
    );
  withExamples(
    command,
    "content review",
    "content review v1.2.0...main --product rhel9",
    "content review origin/main --format markdown > review.md",
  );
}

export async function runReview(
  { terminal, workspace, python }: Invocation,
  range: string | undefined,
  { product, out, cache = true, jobs }: Partial<Flags>,
): Promise<Review> {
  const { root, bundled, out: usualOut } = workspace();
  if (bundled)
    throw new UsageError("the bundled starter content has no history to review", [
      "work in a content tree, or name one with --root",
    ]);
  const { reviewTree } = await import("../../compare/review/review.ts");
  return reviewTree({
    root,
    range,
    python,
    jobs,
    products: product,
    out: cache ? resolve(out ?? usualOut) : undefined,
    onProgress: (message) => terminal.notice(message),
  });
}

async function formatted({ terminal }: Invocation, review: Review, { format, full }: Flags): Promise<string> {
  switch (format) {
    case "json":
      return JSON.stringify(review, undefined, 2);
    case "markdown":
      return (await import("../../compare/review/view/markdown.ts")).reviewMarkdown(review);
    case "html":
      return (await import("../../compare/review/view/html.ts")).reviewPage(review);
    case "text": {
      const { formatReview } = await import("../../compare/review/view/text.ts");
      return formatReview(review, { paint: terminal.paint, full }).join("\n");
    }
  }
}

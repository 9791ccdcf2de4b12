import { html, link, localLink, type HtmlContent } from "../../../base/html/markup.ts";
import { page, searchBox } from "../../../base/html/page.ts";
import type { Benchmark, BuiltProfile } from "../../../model/benchmark.ts";
import { xccdfId } from "../../../model/ids.ts";
import { rulesIn, valueUnder, variablesIn } from "../../../model/resolved.ts";
import { reasonOfSkip } from "../../../model/skipped-rules.ts";
import { coverageOf, type PolicyCoverage } from "../coverage.ts";
import type { OutputFile } from "../output-file.ts";
import { valuesUnder } from "../profile-fixes.ts";
import { controlTables } from "./controls.ts";
import { EncodedParts } from "./encoded-parts.ts";
import { contents, sections, selectedBy } from "./groups.ts";
import { counted, detail } from "./item.ts";
import { plain, prose, type Values } from "./prose.ts";
import { ruleRenderer, severityOf, severityTag, type RuleRenderer } from "./rule.ts";

const SEVERITIES = ["high", "medium", "low", "info", "unknown"];
const STYLES = ["guide.css"];

/** A guide for each profile, and their index. */
export function emitGuides(benchmark: Benchmark): OutputFile[] {
  const parts = new EncodedParts();
  const render = ruleRenderer(benchmark.product, parts);
  const coverage = coverageOf(benchmark);
  const file = (name: string, text: string): OutputFile => ({
    path: `guides/${name}`,
    chunks: parts.encode(text),
  });
  return [
    ...benchmark.profiles.map((profile) =>
      file(guideName(benchmark, profile), guidePage(benchmark, profile, render, coverage)),
    ),
    file(indexName(benchmark), indexPage(benchmark)),
  ];
}

function indexName({ product }: Benchmark): string {
  return `ssg-${product.id}-guide-index.html`;
}

/** A profile called "index" must not replace the index. No id has a "~". */
function guideName({ product }: Benchmark, { id }: BuiltProfile): string {
  return `ssg-${product.id}-guide-${id === "index" ? "index~profile" : id}.html`;
}

function guidePage(
  benchmark: Benchmark,
  profile: BuiltProfile,
  render: RuleRenderer,
  coverage: readonly PolicyCoverage[],
): string {
  const { product } = benchmark;
  const title = plain(profile.prose.title);
  const values = valuesUnder(benchmark, profile);
  const selected = selectedBy(profile, benchmark);
  const rules = sections(product, selected, values, (rule) => render(rule, profile, values));
  const body = [
    html`<header>
        <p class="faint">${localLink({ file: indexName(benchmark) }, product.fullName)} · Security guide</p>
        <h1>${title}</h1>
        <p class="labels">${totals(benchmark, profile)}</p>
        ${prose(profile.prose.description, values)}
        <dl class="facts">
          ${detail("Profile", html`<code>${xccdfId(product, "profile", profile.id)}</code>`)}
          ${detail("Version", profile.version)} ${detail("Status", profile.status)}
          ${detail("Source", profile.reference && link(profile.reference, profile.reference))}${profile.skips.map((skip) => detail("Skipped", reasonOfSkip(skip)))}
        </dl>
      </header>
      ${
        selected.groups.length > 0 &&
        html`<details class="overview" id="contents">
          <summary>Contents</summary>
          ${contents(product, selected)}
        </details>`
      }
      ${controlTables(product, coverage, profile)} ${searchBox("rules", "Search, or try severity:high")}`,
    html`<main id="rules">${rules}</main>`,
    footer(benchmark, values),
  ];
  return page({ title: `${title} · ${product.fullName}`, styles: STYLES, body });
}

function indexPage(benchmark: Benchmark): string {
  const { product, profiles, text } = benchmark;
  const defaults = new Map(
    variablesIn(benchmark).map((variable) => [variable.id, valueUnder({ variables: new Map() }, variable)]),
  );
  const rows = profiles.map(
    (profile) =>
      html`<article data-item>
        <h2>${localLink({ file: guideName(benchmark, profile) }, plain(profile.prose.title))}</h2>
        <p class="labels">${totals(benchmark, profile)} <code>${profile.id}</code></p>
        ${prose(profile.prose.description, valuesUnder(benchmark, profile))}
      </article>`,
  );
  const body = html`<header>
      <p class="faint">Security guides · ${counted(profiles.length, "profile")}</p>
      <h1>${product.fullName}</h1>
      ${prose(text.description, defaults)}
    </header>
    ${searchBox("profiles", "Search profiles")}
    <main id="profiles">${rows}</main>
    ${footer(benchmark, defaults)}`;
  return page({ title: `Security guides · ${product.fullName}`, styles: STYLES, body });
}

function totals(benchmark: Benchmark, profile: BuiltProfile): HtmlContent {
  const severities = rulesIn(benchmark)
    .filter(({ id }) => profile.rules.has(id))
    .map((rule) => severityOf(rule, profile));
  const tags = SEVERITIES.map((severity) => {
    const { length } = severities.filter((other) => other === severity);
    return length > 0 && [severityTag(severity, `${length} ${severity}`), " "];
  });
  return html`<b>${counted(severities.length, "rule")}</b> ${tags}`;
}

function footer({ text, publisher, version }: Benchmark, values: Values): HtmlContent {
  const matter = [text.derivativeNotice?.text, text.notice?.text, text.frontMatter, text.rearMatter];
  return html`<footer>
    <p>${[plain(text.title), `${publisher} ${version}`, text.status].filter(Boolean).join(" · ")}</p>
    ${matter.map((markup) => markup && prose(markup, values))}
  </footer>`;
}

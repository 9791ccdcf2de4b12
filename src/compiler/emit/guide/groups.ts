import { html, type HtmlContent, localLink } from "../../../base/html/markup.ts";
import { append } from "../../../base/multimap.ts";
import type { BuiltRule } from "../../../model/benchmark.ts";
import type { Product } from "../../../model/content.ts";
import { xccdfId } from "../../../model/ids.ts";
import { type Members, type ResolvedProfile, rulesIn, sourceIdOf } from "../../../model/resolved.ts";
import { warnings } from "./item.ts";
import { plain, prose, type Values } from "./prose.ts";

/** The same tree with only the profile's rules, and no group left empty. */
export function selectedBy(profile: ResolvedProfile, members: Members<BuiltRule>): Members<BuiltRule> {
  return {
    variables: members.variables,
    rules: members.rules.filter(({ id }) => profile.rules.has(id)),
    groups: members.groups
      .map((group) => ({ ...group, ...selectedBy(profile, group) }))
      .filter(({ rules, groups }) => rules.length + groups.length > 0),
  };
}

export function contents(product: Product, { groups }: Members): HtmlContent {
  const entries = groups.map(
    (group) =>
      html`<li>
        ${localLink({ id: xccdfId(product, "group", group.id) }, plain(group.prose.title))}
        <small>${rulesIn(group).length}</small> ${contents(product, group)}
      </li>`,
  );
  return (
    entries.length > 0 &&
    html`<ul>
      ${entries}
    </ul>`
  );
}

/** The rules, then the groups. `trail` holds the titles of the enclosing groups. */
export function sections(
  product: Product,
  { rules, groups }: Members<BuiltRule>,
  values: Values,
  article: (rule: BuiltRule) => HtmlContent,
  trail: readonly string[] = [],
): HtmlContent {
  const inner = groups.map((group) => {
    const title = plain(group.prose.title);
    const heading =
      trail.length === 0
        ? html`<h2>${title}</h2>`
        : html`<h3><small>${trail.join(" › ")}</small> ${title}</h3>`;
    return html`<section id="${xccdfId(product, "group", group.id)}" data-group>
      ${heading}
      <header>${prose(group.prose.description, values)} ${warnings(group.prose, values)}</header>
      ${sections(product, group, values, article, [...trail, title])}
    </section>`;
  });
  return [families(product, rules, article), inner];
}

/** The variants of a split rule stand together, under the anchor that the rule had before the split. */
function families(
  product: Product,
  rules: readonly BuiltRule[],
  article: (rule: BuiltRule) => HtmlContent,
): HtmlContent {
  const bySource = new Map<string, BuiltRule[]>();
  for (const rule of rules) append(bySource, sourceIdOf(rule), rule);
  return [...bySource].map(([id, members]) => {
    if (!members[0]?.variant) return members.map(article);
    const note =
      members.length > 1
        ? `has ${members.length} variants here. A system gets at most one.`
        : "has one variant here.";
    return html`<section class="family" id="${xccdfId(product, "rule", id)}" data-group>
      <p><code>${id}</code> ${note}</p>
      ${members.map(article)}
    </section>`;
  });
}

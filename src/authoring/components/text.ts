import { count, type Paint, printable } from "../../base/diagnostics/format.ts";
import { formatTable, type Row } from "../../base/text/table.ts";
import type { Component } from "../../model/content.ts";
import type { ComponentView, RuleView } from "./view.ts";

/** A titled table. It is left out if it has no rows. */
export function section(paint: Paint, title: string, rows: readonly Row[]): string[] {
  return rows.length === 0 ? [] : ["", paint("bold", title), ...formatTable(rows, { indent: 2 })];
}

export function formatComponentList(components: readonly Component[], paint: Paint): string[] {
  if (components.length === 0) return ["This tree has no components."];
  const rows = components.map(({ name, rules, changelog, packages }) => [
    name,
    String(rules.length),
    String(changelog.length),
    packages.join(", "),
  ]);
  return formatTable(rows, {
    header: ["COMPONENT", "RULES", "CHANGES", "PACKAGES"],
    columns: [{}, { align: "right" }, { align: "right" }],
    paint,
  });
}

export function formatComponent(view: ComponentView, paint: Paint): string[] {
  const relatedRules = ({ rules }: { readonly rules: readonly string[] }): string =>
    rules.length === 1 ? rules.join() : count(rules.length, "rule");
  const summary = Object.entries({ packages: view.packages, groups: view.groups, products: view.products })
    .filter(([, values]) => values.length > 0)
    .map(([name, values]) => [name, values.join(", ")]);
  const policies = [...new Set(view.controls.map(({ policy }) => policy))].map((policy) => {
    const ids = view.controls.filter((control) => control.policy === policy).map(({ id }) => id);
    return [
      policy,
      ids.length > 8 ? `${ids.slice(0, 6).join(", ")} and ${ids.length - 6} more` : ids.join(", "),
    ];
  });
  return [
    `${paint("bold", printable(view.name))}  ${paint("dim", printable(view.file))}`,
    ...formatTable(summary, { indent: 2 }),
    ...section(
      paint,
      "Declared changes",
      view.changelog.map((entry) =>
        typeof entry === "string" ? ["", "", entry] : [entry.version, entry.kind, entry.summary],
      ),
    ),
    ...section(paint, `Rules (${view.rules.length})`, view.rules.flatMap(ruleRows)),
    ...section(
      paint,
      "Rules that these products lack",
      view.absentRules.map((id) => [id]),
    ),
    ...section(
      paint,
      "Variables",
      view.variables.map((variable) => [variable.id, relatedRules(variable)]),
    ),
    ...section(
      paint,
      "Templates",
      view.templates.map((template) => [
        template.id + (template.own ? " (its own)" : ""),
        relatedRules(template),
      ]),
    ),
    ...section(paint, "Controls", policies),
    ...section(
      paint,
      "Profiles",
      view.profiles.map((profile) => [`${profile.product}/${profile.id}`, relatedRules(profile)]),
    ),
  ];
}

function ruleRows({ id, title, platform, polymorphism, variants, selectedIn }: RuleView): Row[] {
  return [
    [id, title + (selectedIn.length === 0 ? " (in no profile)" : "")],
    ...(platform && /[<>=]/.test(platform) ? [["  only on", platform]] : []),
    ...variants.map((variant) => [
      `  ${polymorphism} ${variant.name}`,
      variant.platform + (variant.products.length === 0 ? " (cannot apply)" : ""),
    ]),
  ];
}

import { html, joined, link, localLink, type HtmlContent } from "../../../base/html/markup.ts";
import type { BuiltProfile } from "../../../model/benchmark.ts";
import type { Product } from "../../../model/content.ts";
import { xccdfId } from "../../../model/ids.ts";
import type { ControlCoverage, PolicyCoverage } from "../coverage.ts";
import { counted } from "./item.ts";

const STATES = ["covered", "partly covered", "not selected", "without rules"] as const;
type State = (typeof STATES)[number];

/** For each policy that the profile draws on, how much of each control it selects. */
export function controlTables(
  product: Product,
  coverage: readonly PolicyCoverage[],
  profile: BuiltProfile,
): HtmlContent {
  return coverage
    .filter(({ policy }) => profile.policyIds.includes(policy.id))
    .map(({ policy, controls }) => {
      const states = controls.map((control) => stateOf(control, profile));
      const totals = STATES.flatMap((state) => {
        const { length } = states.filter((other) => other === state);
        return length > 0 ? `${length} ${state}` : [];
      });
      return html`<details class="overview controls">
        <summary>
          Controls of ${policy.title}
          <small>${counted(controls.length, "control")}: ${totals.join(", ")}</small>
        </summary>
        <p class="faint">
          A control is covered if this profile selects all its rules. Its status is what the author of
          ${link(policy.source, html`<code>${policy.id}</code>`)} declared.
        </p>
        <ul class="rows">
          ${controls.map((control) => row(product, control, profile))}
        </ul>
      </details>`;
    });
}

function stateOf({ rules, profiles }: ControlCoverage, profile: BuiltProfile): State {
  if (rules.length === 0) return "without rules";
  const own = profiles.find((entry) => entry.profile === profile);
  if (!own) return "not selected";
  return own.complete ? "covered" : "partly covered";
}

function row(product: Product, coverage: ControlCoverage, profile: BuiltProfile): HtmlContent {
  const { id, title, status, levels } = coverage.control;
  const state = stateOf(coverage, profile);
  const rules = coverage.rules.map(({ id, checked }) =>
    profile.rulesThatRun.has(id)
      ? [localLink({ id: xccdfId(product, "rule", id) }, id), !checked && " (checked by hand)"]
      : `${id} (${profile.rules.has(id) ? "skipped by the scanner" : "not selected"})`,
  );
  const notes = [`Status: ${status}`, ...levels.filter((level) => level !== "default")];
  return html`<li>
    <b>${id}</b> ${title} <span class="tag" data-state="${state}">${state}</span>
    <small>${notes.join(" · ")}${rules.length > 0 && [" · ", joined(rules)]}</small>
  </li>`;
}

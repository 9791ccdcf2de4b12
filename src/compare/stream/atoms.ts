import {
  type Atom,
  type Comparison,
  COMPARISON_WORDS,
  COMPARISONS,
  type Expression,
  not,
  type VersionTest,
} from "../../model/applicability/expression.ts";
import type { DocumentElement } from "../../syntax/xml/document.ts";
import { textOf } from "../../syntax/xml/fragment.ts";
import { localName } from "../../syntax/xml/nodes.ts";
import type { StreamComponent } from "./components.ts";
import { childrenOf, isTrue } from "./document.ts";

const OPERATIONS = new Map<string, Comparison>([
  ["equals", "=="],
  ["not equal", "!="],
  ["less than", "<"],
  ["less than or equal", "<="],
  ["greater than", ">"],
  ["greater than or equal", ">="],
]);
const VERSION_ID = /_(gt_or_eq|le_or_eq|eq|ne|gt|le)_(\d+(?:_\d+)*)/g;
const MAX_ALIASES = 20;

/** A platform test of which only the name is known. */
export function namedAtom(name: string): Atom {
  return { kind: "atom", name, versions: [] };
}

/**
 * What an OVAL inventory definition tests, as a platform expression. A package test is recognised by its OVAL, since
 * the ids of those definitions have changed between releases. Any other test is recognised by its id, which stays
 * the same when its OVAL is improved.
 */
export function platformTestOf(component: StreamComponent | undefined, id: string, aliases = 0): Expression {
  const name = /^oval:(?:ssg-)?(.*):def:1$/.exec(id)?.[1] ?? id;
  const [criteria] = childrenOf(component?.find(id), "criteria");
  if (!component || !criteria) return atomFromId(name);
  const negatedIfAsked = (element: DocumentElement, test: Expression): Expression =>
    isTrue(element.attributes.negate) ? not(test) : test;

  const terms = childrenOf(criteria);
  const [first] = terms;
  if (first?.attributes.definition_ref && terms.length === 1 && aliases < MAX_ALIASES)
    return negatedIfAsked(
      criteria,
      negatedIfAsked(first, platformTestOf(component, first.attributes.definition_ref, aliases + 1)),
    );

  const packages = terms.map((term) => packageOf(component, term));
  const [atom] = packages;
  if (atom && first && terms.length === 1) return negatedIfAsked(criteria, negatedIfAsked(first, atom));
  const isRange =
    (criteria.attributes.operator ?? "AND") === "AND" &&
    terms.every((term, at) => !isTrue(term.attributes.negate) && packages[at]?.argument === atom?.argument);
  if (atom && isRange)
    return negatedIfAsked(criteria, { ...atom, versions: packages.flatMap((one) => one?.versions ?? []) });
  return atomFromId(name);
}

function packageOf(component: StreamComponent, criterion: DocumentElement): Atom | undefined {
  const test = component.find(criterion.attributes.test_ref);
  if (!test || !["rpminfo_test", "dpkginfo_test"].includes(localName(test))) return undefined;
  const {
    check,
    check_existence: existence = "at_least_one_exists",
    state_operator: operator = "AND",
  } = test.attributes;
  if (
    !["all_exist", "at_least_one_exists"].includes(existence) ||
    check?.startsWith("none") ||
    operator !== "AND"
  )
    return undefined;
  const [name, ...filters] = childrenOf(component.find(childrenOf(test, "object")[0]?.attributes.object_ref));
  if (!name || filters.length > 0 || localName(name) !== "name" || name.attributes.var_ref) return undefined;
  if ((name.attributes.operation ?? "equals") !== "equals") return undefined;

  const versions: VersionTest[] = [];
  for (const reference of childrenOf(test, "state")) {
    const [evr, ...others] = childrenOf(component.find(reference.attributes.state_ref));
    const comparison = OPERATIONS.get(evr?.attributes.operation ?? "equals");
    if (!evr || others.length > 0 || localName(evr) !== "evr" || evr.attributes.var_ref || !comparison)
      return undefined;
    // OVAL needs an epoch and a release, so a build fills in zeros or extremes where the author gave none.
    versions.push({
      comparison,
      version: textOf(evr)
        .trim()
        .replace(/^0:|-(0|~{4}|9{20}|\.{4})$/g, ""),
    });
  }
  return { kind: "atom", name: "package", argument: textOf(name).trim().toLowerCase(), versions };
}

function atomFromId(name: string): Atom {
  // Older releases spell `mount_var-tmp` as `mounts_var_tmp`.
  const mount = /^installed_env_mounts?_(.+)$/.exec(name)?.[1]?.replaceAll("_", "-");
  return mount === undefined
    ? (systemOf(name) ?? namedAtom(name))
    : { ...namedAtom("mount"), argument: mount };
}

/** Reads an id such as `os_linux_rhel_gt_or_eq_9_0`. */
function systemOf(name: string): Atom | undefined {
  const argument = /^os_linux_([a-z\d-]+)$/.exec(name.replace(VERSION_ID, ""))?.[1];
  if (argument === undefined) return undefined;
  const versions = [...name.matchAll(VERSION_ID)].flatMap(([, word, digits = ""]) =>
    COMPARISONS.filter((comparison) => COMPARISON_WORDS[comparison] === word).map((comparison) => ({
      comparison,
      version: digits.replaceAll("_", "."),
    })),
  );
  return { kind: "atom", name: "os_linux", argument, versions };
}

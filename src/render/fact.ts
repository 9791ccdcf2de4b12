import {
  type Atom,
  type Comparison,
  COMPARISON_WORDS,
  expressionId,
  type VersionTest,
  versionTestId,
} from "../applicability/expression.ts";
import { ContentError } from "../diagnostics/diagnostic.ts";
import { pythonStr } from "../jinja/index.ts";
import { placeOf } from "../load/document.ts";
import { errorAt } from "../load/expand.ts";
import type { Reader } from "../load/reader.ts";
import { defineUnit } from "../load/session.ts";
import { instantiate, type TemplateCall } from "../load/template-instance.ts";
import { type CpeItem, within } from "../model/content.ts";
import type { Fields } from "../model/data.ts";
import type { SharedCheck } from "./shared-checks.ts";

export interface FactJob {
  readonly atom: Atom;
  readonly item: CpeItem;
  readonly template?: TemplateCall;
}

/** A CPE item with an atom's argument and versions filled in: how each language finds out whether it holds. */
export interface Fact {
  readonly id: string;
  readonly checkId: string;
  readonly bash: string;
  readonly ansible: string;
  /** Makes its OVAL, if a template does. */
  readonly check?: SharedCheck;
}

const OVAL_OPERATIONS: Readonly<Record<Comparison, string>> = {
  "==": "equals",
  "!=": "not equal",
  ">": "greater than",
  "<": "less than",
  ">=": "greater than or equal",
  "<=": "less than or equal",
};

export const factUnit = defineUnit(
  "fact",
  async (reader, { atom, item, template }: FactJob): Promise<Fact> => {
    const id = expressionId(atom);
    const plain = atom.argument === undefined && !item.versioned;
    const values = plain ? undefined : { ...item.args[atom.argument ?? ""], ...atomValues(atom) };
    const fill = (key: string, text: string): string =>
      values ? fillBraces(reader, item, key, text, values) : text;
    const fact = {
      id,
      checkId: fill("check_id", item.checkId ?? "") || id,
      bash: fill("bash_conditional", item.bash),
      ansible: fill("ansible_conditional", item.ansible),
    };
    if (!template) return fact;

    // A template that declares its parameters need not declare all that is known about the atom.
    const { parameters } = template.definition;
    const wanted = Object.entries(values ?? {}).filter(([name]) => !parameters || name in parameters);
    const vars = { ...template.use.vars, ...Object.fromEntries(wanted) };
    const call = { ...template, use: { ...template.use, vars } };
    const owner = { id, title: fill("title", item.title) };
    const instance = await instantiate(reader, call, owner, ["bash", "ansible"]);
    return {
      ...fact,
      bash: instance.expand("bash")?.text ?? fact.bash,
      ansible: instance.expand("ansible")?.text ?? fact.ansible,
      check: { ...owner, template: call, language: "cpe-oval" },
    };
  },
);

/** What an item's texts and its template can read about the atom. */
function atomValues(atom: Atom): Fields {
  const each = (describe: (test: VersionTest) => string, separator: string): string =>
    atom.versions.map(describe).join(separator);
  return {
    id: expressionId(atom),
    name: atom.name,
    arg: atom.argument ?? "",
    ver_specs: atom.versions.map(versionValues),
    ver_specs_id: each(versionTestId, "_"),
    ver_specs_cpe: each(({ comparison, version }) => `${COMPARISON_WORDS[comparison]}:${version}`, ":"),
    ver_specs_title: each(({ comparison, version }) => `${OVAL_OPERATIONS[comparison]} ${version}`, " and "),
  };
}

function versionValues(test: VersionTest): Fields {
  const [, epoch = "0", version, release = "0"] = /^(?:(\d+):)?([^-]*)(?:-(.*))?$/.exec(test.version) ?? [];
  return {
    id: versionTestId(test),
    op: test.comparison,
    ver: test.version,
    evr_op: OVAL_OPERATIONS[test.comparison],
    evr_ver: `${epoch}:${version}-${release}`,
    ev_ver: `${epoch}:${version}`,
  };
}

/** `{name}` stands for a value, and doubled braces for braces, as in Python's `str.format`. */
function fillBraces(reader: Reader, item: CpeItem, key: string, text: string, values: Fields): string {
  return text.replace(/\{\{|\}\}|\{(\w+)\}/g, (whole, name: string | undefined) => {
    if (name === undefined) return whole.charAt(0);
    if (values[name] !== undefined) return pythonStr(values[name]);
    const place = placeOf(reader, within(item.origin, key), "value", whole);
    throw new ContentError(
      errorAt(place, "unknown-key", `the argument "${String(values.arg)}" gives no "${name}"`),
    );
  });
}

import { type Fields, isFields } from "../../base/data.ts";
import { ContentError, warning, type Diagnostic } from "../../base/diagnostics/diagnostic.ts";
import { expressionId, formatExpression, type Atom } from "../../model/applicability/expression.ts";
import { within, type CpeItem } from "../../model/content.ts";
import { pythonStr } from "../../syntax/jinja/index.ts";
import { expansionOf, placeOf } from "../../tree/read/document.ts";
import { errorAt, reportWarnings, type Expansion } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";
import { defineUnit } from "../cache/session.ts";
import { instantiate, type TemplateCall } from "../load/template-instance.ts";
import { versionSchemeOf } from "../resolve/theory.ts";
import { withMacroFiles } from "./fix-checks/macro-notes.ts";
import { checkCondition } from "./fix-checks/sources.ts";
import { scriptInYaml } from "./fix-checks/yaml-text.ts";
import type { SharedCheck } from "./shared-checks.ts";
import { disagreement, versionValues } from "./version-values.ts";

export interface PlatformTestJob {
  readonly atom: Atom;
  readonly item: CpeItem;
  readonly template?: TemplateCall;
}

/** A CPE item with an atom's argument and versions filled in: how each language finds out whether it holds. */
export interface PlatformTest {
  readonly id: string;
  readonly checkId: string;
  readonly bash: string;
  readonly ansible: string;
  /** Makes its OVAL, if a template does. */
  readonly check?: SharedCheck;
  /** The mistakes in `bash`. They are not reported yet, as the condition may guard no fix. */
  readonly findings: readonly Diagnostic[];
}

export const platformTestUnit = defineUnit(
  "platform-test",
  async (reader, { atom, item, template }: PlatformTestJob): Promise<PlatformTest> => {
    const id = expressionId(atom);
    const plain = atom.argument === undefined && !item.versioned;
    const values = plain ? undefined : atomValues(reader, atom, item);
    const fill = (key: string, text: string): string =>
      values ? fillBraces(reader, item, key, text, values) : text;
    const platformTest = {
      id,
      checkId: fill("check_id", item.checkId ?? "") || id,
      bash: fill("bash_conditional", item.bash),
      ansible: fill("ansible_conditional", item.ansible),
    };
    const ownCondition = (): Promise<BashCondition> => {
      const source = scriptInYaml(reader, within(item.origin, "bash_conditional"), platformTest.bash);
      return bashCondition(reader, source, async (probe) => expansionOf(probe, item.origin));
    };
    if (!template) return { ...platformTest, ...(await ownCondition()) };
    if (values?.pkgname !== undefined) checkAgreement(reader, atom, template);

    // A template that declares its parameters need not declare all that is known about the atom.
    const { parameters } = template.definition;
    const wanted = Object.entries(values ?? {}).filter(([name]) => !parameters || name in parameters);
    const vars = { ...template.use.vars, ...Object.fromEntries(wanted) };
    const call = { ...template, use: { ...template.use, vars } };
    const owner = { id, title: fill("title", item.title) };
    const instance = await instantiate(reader, call, owner, ["bash", "ansible"]);
    const [bash, ansible] = [instance.expand("bash"), instance.expand("ansible")];
    for (const source of [bash, ansible]) if (source) reportWarnings(reader, source);
    const expandAgain = async (probe: Reader): Promise<unknown> =>
      (await instantiate(probe, call, owner, ["bash"])).expand("bash");
    return {
      ...platformTest,
      ...(await (bash ? bashCondition(reader, bash, expandAgain) : ownCondition())),
      ansible: ansible?.text ?? platformTest.ansible,
      check: { ...owner, template: call, language: "cpe-oval" },
    };
  },
);

type BashCondition = Pick<PlatformTest, "bash" | "findings">;

async function bashCondition(
  reader: Reader,
  source: Expansion,
  expandAgain: (reader: Reader) => Promise<unknown>,
): Promise<BashCondition> {
  // A guard puts its own ";" after the condition, and Bash refuses two.
  const bash = source.text.replace(/(?<![\\;]);\s*$/, "");
  const found = await checkCondition(reader, { ...source, text: bash });
  return { bash, findings: found.length > 0 ? await withMacroFiles(reader, found, expandAgain) : [] };
}

/** What an item's texts and its template can read about the atom. */
function atomValues(reader: Reader, atom: Atom, item: CpeItem): Fields {
  const declared = item.args[atom.argument ?? ""] ?? {};
  const packageSystem = reader.global("pkg_system");
  // Reading the lineage keeps products from sharing the result, so it is read only if it can matter.
  const lineage = isFields(declared.epoch) ? reader.product("lineage") : [];
  const scheme = versionSchemeOf(
    declared,
    typeof packageSystem === "string" ? packageSystem : undefined,
    lineage,
  );
  return {
    ...declared,
    id: expressionId(atom),
    name: atom.name,
    arg: atom.argument ?? "",
    ...versionValues(atom, scheme, declared.pkgname !== undefined),
  };
}

function checkAgreement(reader: Reader, atom: Atom, { definition, use }: TemplateCall): void {
  for (const test of atom.versions) {
    const texts = definition.languages.map((language) =>
      reader.text(`${definition.dir}/${language}.template`),
    );
    const reason = disagreement(test, texts.join("\n"));
    if (!reason) continue;
    const message = `with the template "${use.name}", the check and the fixes disagree on "${formatExpression(atom)}"`;
    const { location } = placeOf(reader, within(use.origin, "name"));
    reader.report(warning("version-test", message, location, [reason]));
  }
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

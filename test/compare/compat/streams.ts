import { compare } from "../../../src/compare/compat/compare.ts";
import { readStream } from "../../../src/compare/stream/read.ts";
import { readTailoring } from "../../../src/compare/stream/tailoring.ts";

const XMLNS = 'xmlns="http://checklists.nist.gov/xccdf/1.2"';
const SYSTEMS = {
  oval: "http://oval.mitre.org/XMLSchema/oval-definitions-5",
  ocil: "http://scap.nist.gov/schema/ocil/2",
};

export const R = (name) => `xccdf_test_rule_${name}`;
export const V = "xccdf_test_value_v";

export const rule = (name, body = "", attributes = "") =>
  `<Rule id="${R(name)}" selected="false" ${attributes}>${body}</Rule>`;
export const heir = (name, of, body = "") => rule(name, body, `cluster-id="${R(of)}"`);
export const group = (body, attributes = "") =>
  `<Group id="xccdf_test_group_g" ${attributes}>${body}</Group>`;
export const profile = (body = "", name = "p", attributes = "") =>
  `<Profile id="xccdf_test_profile_${name}" ${attributes}>${body}</Profile>`;
export const on = (name) => `<select idref="${R(name)}" selected="true"/>`;
export const off = (name) => `<select idref="${R(name)}" selected="false"/>`;
export const refine = (selector) => `<refine-value idref="${V}" selector="${selector}"/>`;
export const platform = (name) => `<platform idref="${name}"/>`;
export const requires = (...names) => `<requires idref="${names.map(R).join(" ")}"/>`;
export const conflicts = (name) => `<conflicts idref="${R(name)}"/>`;
export const CCE = '<ident system="https://ncp.nist.gov/cce">CCE-10000-8</ident>';
export const SUB = `<sub idref="${V}"/>`;
export const EXPORT = `<check-export export-name="v" value-id="${V}"/>`;
export const fix = (language, text = "true") =>
  `<fix system="urn:xccdf:fix:script:${language}">${text}</fix>`;
export const check = (system, body = "") =>
  `<check system="${SYSTEMS[system]}">${body}<check-content-ref href="x"/></check>`;
export const value = (options = { "": 5 }, attributes = 'type="number"') =>
  `<Value id="${V}" ${attributes}>${Object.entries(options)
    .map(([selector, text]) => `<value selector="${selector}">${text}</value>`)
    .join("")}</Value>`;

const streamOf = (items) =>
  readStream(Buffer.from(`<Benchmark ${XMLNS} id="xccdf_test_benchmark_b">${items.join("\n")}</Benchmark>`));

export const inOtherNamespace = (items) =>
  items.map((item) => item.replaceAll("xccdf_test_", "xccdf_other_"));

/** Compares two benchmarks made of these items. `tailor` is the body of a profile "t" that extends "p". */
export function verdict(before, after, { tailor, successors, history } = {}) {
  const tailored = profile(tailor, "t", 'extends="xccdf_test_profile_p"');
  const tailoring =
    tailor === undefined
      ? undefined
      : readTailoring(Buffer.from(`<Tailoring ${XMLNS} id="t">${tailored}</Tailoring>`));
  return compare(
    { stream: streamOf(before) },
    { stream: streamOf(after), successors, history },
    { tailoring },
  );
}

export const lines = (findings) =>
  findings.map(({ breaking, message }) => `${breaking ? "break" : "change"}: ${message}`);

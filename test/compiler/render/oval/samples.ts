// Valid OVAL shorthand for the tests of the checker, and a way to spoil it at random.
import {
  typeNamed,
  familyOf,
  nameInFamily,
  namespaceOfFamily,
} from "../../../../src/compiler/render/oval/schema.ts";
import { unmetRule } from "../../../../src/compiler/render/oval/schema-values.ts";
import { elementsOf, parseFragment } from "../../../../src/syntax/xml/fragment.ts";

/** Entities as authors write them. */
export const WRITTEN = elementsOf(
  parseFragment(`
<definition class="compliance" id="d" version="1">
  <metadata>
    <title>T</title><affected family="unix"><platform>multi_platform_all</platform></affected>
    <reference source="s" ref_id="r" ref_url="https://example.org/a?b#c"/><description>D</description>
  </metadata>
  <notes><note>N</note></notes>
  <criteria operator="OR">
    <criterion test_ref="t" negate="true"/><criteria><extend_definition definition_ref="e" comment="c"/></criteria>
  </criteria>
</definition>
<ind:textfilecontent54_test id="t" check="all" check_existence="any_exist" state_operator="OR" version="2">
  <oval:notes><oval:note>N</oval:note></oval:notes><ind:object object_ref="o"/><ind:state state_ref="s"/>
</ind:textfilecontent54_test>
<ind:textfilecontent54_object id="o">
  <ind:behaviors multiline="false" max_depth="2" recurse_direction="down"/>
  <ind:path var_ref="v" var_check="at least one"/><ind:filename>f</ind:filename>
  <ind:pattern operation="pattern match">^a$</ind:pattern><ind:instance datatype="int">1</ind:instance>
  <filter action="include">s</filter>
</ind:textfilecontent54_object>
<unix:file_object id="o">
  <set set_operator="COMPLEMENT">
    <set><object_reference>a</object_reference><object_reference>b</object_reference><filter>s</filter></set>
    <set><object_reference>c</object_reference></set>
  </set>
</unix:file_object>
<file_state xmlns="http://oval.mitre.org/XMLSchema/oval-definitions-5#unix" id="s" operator="OR">
  <type>regular</type><user_id datatype="int">0</user_id><size datatype="int">1</size><suid datatype="boolean">false</suid>
</file_state>
<l:rpminfo_state xmlns:l="http://oval.mitre.org/XMLSchema/oval-definitions-5#linux" id="s">
  <l:name entity_check="all">a</l:name><l:evr datatype="evr_string" operation="less than">0:1-2</l:evr>
</l:rpminfo_state>
<ind:yamlfilecontent_state id="s">
  <ind:value datatype="record"><field name="a" datatype="int">1</field><field name="b">x</field></ind:value>
</ind:yamlfilecontent_state>
<unix:file_object id="o"><unix:path>/</unix:path><unix:filename xsi:nil="true"/></unix:file_object>
<ind:variable_object id="o"><ind:var_ref>v</ind:var_ref></ind:variable_object>
<external_variable id="v" datatype="int">
  <possible_value hint="h">1</possible_value>
  <possible_restriction hint="h"><restriction operation="less than">3</restriction></possible_restriction>
</external_variable>
<constant_variable id="v" datatype="string"><value>a</value><value>b</value></constant_variable>
<local_variable id="v" datatype="string">
  <concat>
    <substring substring_start="1" substring_length="-1"><variable_component var_ref="w"/></substring>
    <arithmetic arithmetic_operation="add">
      <literal_component datatype="int">1</literal_component><count><object_component object_ref="o" item_field="f"/></count>
    </arithmetic>
    <time_difference format_2="seconds_since_epoch"><literal_component>1</literal_component></time_difference>
    <regex_capture pattern="(a)"><split delimiter=","><literal_component>a</literal_component></split></regex_capture>
  </concat>
</local_variable>`),
);

/** Whole numbers below a limit, the same for the same seed. */
export function randomNumbers(seed) {
  let state = seed;
  return (limit) => Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * limit);
}

const SOME_VALUES = ["1", "11", "a", ""];

/** An element that our table allows, with a random choice of its optional attributes and children. */
export function generated(name, random, typeName = name, depth = 0) {
  const type = typeNamed(typeName);
  const valueOf = (rule) =>
    rule.oneOf?.[random(rule.oneOf.length)] ?? SOME_VALUES.find((value) => !unmetRule(rule, value)) ?? "a";
  const attributes = { "xmlns:own": namespaceOfFamily(familyOf(name)) };
  for (const [key, rule] of type.attributes)
    if (rule.required || random(3) === 0) attributes[key] = valueOf(rule);

  const names = [];
  for (const rule of type.children?.rules.values() ?? []) {
    if (depth > 3 || random(4) === 0) continue;
    const misfit = type.children.misfit([...names, rule.name]);
    if (!misfit || misfit.at > names.length) names.push(rule.name);
  }
  for (let misfit; (misfit = type.children?.misfit(names));)
    names.push(misfit.anyOf.at(name === "core.set" ? -1 : 0));
  const children = names.map((child) =>
    generated(child, random, type.children.rules.get(child).type, depth + 1),
  );
  const text = /\.(var_ref|filter|object_reference)$/.test(name) ? "a" : type.text && valueOf(type.text);
  return { name: `own:${nameInFamily(name)}`, attributes, children: text ? [text] : children };
}

// prettier-ignore
const VALUES = [
  "", " ", "0", "1", " 1 ", "-1", "-2", "+3", "1.5", "1e3", "2147483648", "ab", "abc", "true", "True", " false ", "all", "AND",
  "and", "int", "string", "record", "boolean", "pattern match", "pattern_match", "none_exist", "at_least_one_exists", "down",
  "UNION", "unix", "Name", "a b", "%zz", "a#b#c", "1:2", "//a:b", "http://[x", "urn:a:b", "é",
  "http://oval.mitre.org/XMLSchema/oval-definitions-5", "http://oval.mitre.org/XMLSchema/oval-definitions-5#unix",
];
// prettier-ignore
const ATTRIBUTES = [
  "datatype", "operation", "var_ref", "var_check", "entity_check", "check_existence", "mask", "xsi:nil", "nil", "xsi:other",
  "xsi:schemaLocation", "xml:lang", "other:name", "ind:datatype", "xmlns", "xmlns:ind", "xmlnsx", "comment", "version", "name",
  "action", "max_depth", "recurse", "ref_url",
];
const PREFIXES = ["", "ind:", "unix:", "linux:", "oval:", "own:", "other:"];

const descendants = (node) => [node, ...elementsOf(node.children).flatMap(descendants)];
const SPARE_ELEMENTS = WRITTEN.flatMap((entity) => descendants(entity).slice(1));

/** A copy of the entity with one change, which may or may not make it invalid. */
export function mutated(entity, random) {
  const pick = (list) => list[random(list.length)];
  const copy = structuredClone(entity);
  const node = pick(descendants(copy));
  const { attributes, children } = node;
  const key = pick(Object.keys(attributes)) ?? "comment";
  const child = pick(elementsOf(children)) ?? "";
  const insert = (inserted) => children.splice(random(children.length + 1), 0, structuredClone(inserted));
  const remove = () => children.splice(children.indexOf(child), 1);
  pick([
    () => (attributes[key] = undefined),
    () => (attributes[key] = pick(VALUES)),
    () => (attributes[key] = pick(VALUES)),
    () => (attributes[pick(ATTRIBUTES)] = pick(VALUES)),
    () => (attributes["xsi:nil"] = pick(["true", "false", "1"])),
    () => (node.name = pick(PREFIXES) + node.name.split(":").at(-1)),
    () => (node.name = node.name.replace(/(?<=^|:)\w(?=[^:]*$)/, "x")),
    () => (node.children = [pick(VALUES)]),
    () => insert(pick(SPARE_ELEMENTS)),
    () => insert(child),
    () => remove() && insert(child),
    remove,
  ])();
  return copy;
}

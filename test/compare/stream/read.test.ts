import { expect, test } from "vitest";
import { formatLocation } from "../../../src/base/diagnostics/diagnostic.ts";
import { compareStreams } from "../../../src/compare/diff/compare.ts";
import { encodeXml } from "../../../src/compare/stream/encoding.ts";
import { applicabilityOf } from "../../../src/compare/stream/platforms.ts";
import { readStream } from "../../../src/compare/stream/read.ts";
import { selectedRules, settingsOf } from "../../../src/compare/stream/settings.ts";
import { readTailoring } from "../../../src/compare/stream/tailoring.ts";
import { formatExpression } from "../../../src/model/applicability/expression.ts";
import { id, SAMPLE } from "./sample.ts";

const read = (text) => readStream(Buffer.from(text), "a.xml");
const stream = read(SAMPLE);
const rule = stream.rules.get(id("rule", "idle"));

function failure(run) {
  try {
    run();
  } catch ({ diagnostics: [{ location, message }] }) {
    return `${formatLocation(location)} ${message}`;
  }
}

test("a rule has its place, fixes and checks", () => {
  expect(rule).toMatchObject({
    name: "idle",
    title: "Café & idle",
    ancestors: [id("group", "ssh")],
    groupClusterIds: ["outer"],
  });
  expect(rule.fixes.get("bash")).toMatchObject([
    { text: 't=SUB_timeout\necho "$t"', variables: [id("value", "timeout")] },
  ]);
  expect(rule.checks.get("oval")[0].content()).toEqual([
    "definition",
    "  criteria",
    "    criterion",
    '      unix:file_test check="all"',
    "        object",
    "          unix:file_object",
    '            filepath: "/etc/idle"',
  ]);
});

test("platforms are recovered from OVAL and from ids", () => {
  expect(formatExpression(applicabilityOf(stream, rule))).toBe(
    "cpe:/a:machine and (os_linux[rhel]>=9.0 and package[openssh-server]<8.7)",
  );
});

test("a test for the absence of a package is not taken for the package", () => {
  const other = read(SAMPLE.replace('id="t2"', 'id="t2" check_existence="none_exist"'));
  expect(formatExpression(other.rules.get(rule.id).platforms[0].expression)).toBe(
    "has_ssh and os_linux[rhel]>=9.0",
  );
});

test("a profile inherits, and the later of a cluster and its member wins", () => {
  const [base, child] = stream.profiles.values();
  expect(child.values.get(id("value", "timeout"))).toEqual({ selector: "short" });
  expect([...selectedRules(stream, base)]).toEqual([rule.id]);
  expect([...selectedRules(stream, child)]).toEqual([]);
});

test.each([
  ["a BOM and CRLF", Buffer.from(`\ufeff${SAMPLE.replaceAll("\n", "\r\n")}`)],
  ["UTF-16LE", Buffer.from(`\ufeff${SAMPLE.replace("UTF-8", "UTF-16")}`, "utf16le")],
  ["UTF-16BE without a BOM", Buffer.from(SAMPLE.replace("UTF-8", "UTF-16BE"), "utf16le").swap16()],
  ["Latin-1", Buffer.from(SAMPLE.replace("UTF-8", "ISO-8859-1"), "latin1")],
  ["other prefixes", Buffer.from(SAMPLE.replace(/(<\/?|xmlns:| )(x|ds|unix|xlink)(?=[:=])/g, "$1n$2"))],
  ["SCAP 1.2", Buffer.from(SAMPLE.replace('scap-version="1.3"', 'scap-version="1.2"'))],
])("%s changes nothing", (_, bytes) => {
  expect(compareStreams(stream, readStream(bytes)).differences).toEqual([]);
});

test("a bare benchmark is read, without the content of its checks", () => {
  const bare = read(/<x:Benchmark.*<\/x:Benchmark>/s.exec(SAMPLE)[0]);
  expect(bare.rules.get(rule.id).checks.get("oval")[0].content()).toBeUndefined();
});

test.each([
  ['\n<!DOCTYPE a [<!ENTITY b "c">]><a/>', "2:1 a DOCTYPE or other declaration is not allowed"],
  ["<Benchmark>&b;</Benchmark>", '1:12 XML has no entity "&b;"'],
  [
    "<a>\r\n <b></a>",
    "2:5 this is not well-formed XML: Expected closing tag 'b' (opened in line 2, col 2) instead of closing tag 'a'",
  ],
  ["<a>\r\n <b>\r\n  <c/>\r\n", "3:7 the file ends before its elements are closed"],
  ["<a>\r\r&b;</a>", '3:1 XML has no entity "&b;"'],
  ["", "1:1 this is not XML: it has no element"],
  ["<a/><b/>", "1:5 <b> is a second root element"],
  [Buffer.from("<a>\né</a>", "latin1"), "2:1 these bytes are not UTF-8"],
  ['<?xml version="1.0" encoding="x"?><a/>', '1:1 the encoding "x" is not known'],
])("bad input is refused with its place: %#", (text, message) => {
  expect(failure(() => read(text))).toBe(`a.xml:${message}`);
  expect(failure(() => readTailoring(Buffer.from(text), "a.xml"))).toBe(`a.xml:${message}`);
});

test.each([
  ["<html/>", "1:1 expected a data stream or an XCCDF benchmark, found <html>"],
  ['<Benchmark id="b"><Rule id="r"/><Rule id="r"/></Benchmark>', "1:33 the id r is used twice"],
  [
    '<Benchmark id="b"><Profile id="p" extends="q"/><Profile id="q" extends="p"/></Benchmark>',
    "1:19 profiles extend each other: p -> q -> p",
  ],
])("%s is no usable benchmark", (text, message) => {
  expect(failure(() => read(text))).toBe(`a.xml:${message}`);
});

const TAILORING = `<?xml version="1.0" encoding="ENCODING"?>
<t:Tailoring xmlns:t="http://checklists.nist.gov/xccdf/1.2"><!-- é <t:select idref="no"/> -->
  <t:Profile id="mine" extends="${id("profile", "child")}">
    <t:select note=' idref="no"'
      idref = '${rule.id}' selected="true"/>
    <t:refine-value idref="v" selector="long"></t:refine-value>
  </t:Profile>
</t:Tailoring>`.replaceAll("\n", "\r\n");

test.each([
  ["UTF-8", "\ufeff", "utf8"],
  ["UTF-16", "\ufeff", "utf16le"],
  ["ISO-8859-1", "", "latin1"],
])("a tailoring in %s can be edited in place", (declared, bom, encoding) => {
  const bytes = Buffer.from(bom + TAILORING.replace("ENCODING", declared), encoding);
  const tailoring = readTailoring(bytes);
  const [profile] = tailoring.profiles;
  const [select, refine] = profile.statements;
  const at = ({ start, end }) => tailoring.text.slice(start, end);
  expect([profile.extends, select.idref, refine.selector, refine].map(at)).toEqual([
    id("profile", "child"),
    rule.id,
    "long",
    '<t:refine-value idref="v" selector="long"></t:refine-value>',
  ]);
  expect(encodeXml(tailoring.text, tailoring.encoding)).toEqual(bytes);
  expect([...selectedRules(stream, settingsOf(profile, tailoring, stream))]).toEqual([rule.id]);
});

/** Inputs for the comparison with Jinja2, one a line. In templates, "⏎" stands for a line break. */
const lines = (strings) => strings.raw[0].trim().split("\n");
const templates = (strings) => lines(strings).map((line) => line.replaceAll("⏎", "\n"));

export const CONTEXT = {
  word: "Hello World",
  n: 7,
  half: 2.5,
  nothing: null,
  names: ["b", "a", "C"],
  table: { z: 1, items: "shadowed", a: null },
  users: [
    { name: "root", uid: 0, shell: "sh" },
    { name: "ann", uid: 1000, shell: "zsh" },
    { name: "bin", uid: 2, shell: "sh" },
  ],
};

export const FILES = {
  part: "[{{{ word }}}|{{{ local }}}]{{% set leaked = 1 %}}\n",
  module: "{{% set version = 2 %}}{{% macro greet(who) %}}hi {{{ who }}} {{{ word }}}{{% endmacro %}}",
};

export const EXPRESSIONS = lines`
"a\d+\.b"
"y" if [] else "n"
true, none, ["a","b"], True, None
"1" == 1, 1 == 1.0, 1 == true, [1] == [1], (1,) == [1], {"a": 1, "b": 2} == {"b": 2, "a": 1}
[1] + [2], (1,) + (2,), [1, 2] * 2, 2 * "ab", "a" * -1
"%s-x" % "a"
"a-b-c".replace("-","_")
"abc"[1:], "abcdef"[::-2], "abcdef"[4:1:-1], names[-2:], (1, 2, 3)[:2], "a😀b"[1], "a😀b"[2:]
{"2":1,"1":2}|list
"x" in undefined_name, "x" not in undefined_name, missing == missing, missing|length, [missing]
word.startswith("He"), word.endswith(("x", "ld")), namespace(a=1).a
"a" 'b' "c", [1, 2,], {"a": 1,}, dict(a=1,), ()
"\x41\101\u00e9\t\\\'\"", ["it's", 'say "x"', "both ' \"", "\n\x00\xa0é"]
{"a": {"b": {"c": "}}}"}}}
1_000, 0x1f, 0o17, 0b11, 1e3, 1.5e-7, 1e16, 1.0, 0.1 + 0.2, -0.0, 123456789.125
7 / 2, 6 / 2, 7 // 2, -7 // 2, 7.0 // 2, -7 % 3, 7 % -3, 2 ** 10, 2 ** -1, 2 ** 3 ** 2, -2 ** 2, 3 ** 33
1 + 2 * 3 - 4, 10 - 2 - 3, 2 * 7 // 4, 2 * 3 ~ 4, "a" + 1 ~ 2, -n|abs, true + true
1 < 2 < 3, 1 < 3 < 2, "a" < "b", [1, 2] < [1, 3], not 1 == 2, 1 in [1] == true
0 or "" or "x", 1 and [] and 2, "a" if 0 else "b" if 0 else "c", "a" if 0
table.z, table["items"], table.a, table.nope, names.0, names[9], nothing.x, users[1].name
table.get("z"), table.get("a", 1), table.get("q"), table.get("q", 2), table.keys()|list, table.items()|list
{(1, 2): "t", 1: "i"}[(1, 2)], {1: "a", true: "b"}, 1.0 in {1: 2}, {none: 1}[none]
"%5s|%-5s|%05d|%+d|%x|%#o|%.2f|%8.3e|%g|%r|%%|%c" % ("a", "b", -42, 3, 255, 8, 2.675, 12345.678, 0.00001, "q", 65)
"%(z)s %(z)03d" % table, "%s" % names, "%.0f %.0f %.1s" % (0.5, 1.5, "xyz"), "%g %g %g" % (100000, 1e10, 1.5)
"{} {} {x!r} {{}}".format(1, "a", x="b"), "{1}{0}".format("a", "b"), "{:>5}|{:*^6}|{:04d}|{:,}|{:.1f}".format("a", "b", 7, 1234567, half)
" a  b ".split(), "a,b,,c".split(","), "a b c".split(" ", 1), " a b  c ".split(none, 1), "a.b.c".rsplit(".", 1), "".split()
" x ".strip(), "xxaxx".lstrip("x"), "a\n".rstrip(), "a=b=c".partition("="), "a=b=c".rpartition("="), "a".partition("=")
"a\nb\r\nc\n".splitlines(), "a\n\nb".splitlines(true), "-".join(names), "aaa".replace("a", "$&", 2), "ab".replace("", "-")
word.find("o"), word.rfind("o"), word.find("z"), word.index("W", 2), word.count("l"), "it's a-b".title(), word.capitalize()
"12".isdigit(), "a1".isalpha(), "a1".isalnum(), " ".isspace(), "A1".isupper(), "-5".zfill(4), "a".ljust(3, "."), "a".rjust(3), "ab".center(5)
"a.sh".removesuffix(".sh"), "a.sh".removeprefix("a"), names.index("a"), (1, 1).count(1)
"a\n\nb\n"|indent, "a\nb"|indent(2, true), "a\n\nb"|indent(width="> ", blank=true), ""|indent(first=true)
word|lower, word|upper, "it's a-b"|title, word|capitalize, " a "|trim, word|replace("o", 0), word|wordcount, "a"|center(4)
"one two three four five"|truncate(12), "one two three four five"|truncate(12, true, "~", 0), "%s=%d"|format("a", 1)
missing|default("d"), ""|default("d"), ""|d("d", true), nothing|default("d"), n|string, missing|string
"12"|int, "1.9"|int, "x"|int(5), "0x1f"|int(base=16), "17"|int(0, 8), half|int, nothing|int, "1e2"|float, "x"|float, n|float
half|round, 3.5|round, 2.675|round(2), half|round(0, "ceil"), half|round(method="floor"), 25|round(-1), n|round
names|first, names|last, []|first, word|length, names|join(", "), users|join("+", attribute="uid"), word|reverse, names|reverse|list
names|sort, names|sort(true, true), users|sort(attribute="shell,uid")|map(attribute="name")|list, {"b": 1, "A": 2}|dictsort
names|min, names|max(case_sensitive=true), users|sum(attribute="uid"), ["a", "A", "b"]|unique|list, range(5)|batch(2, 0)|list
names|map("upper")|list, names|map("replace", "a", "b")|list, users|map(attribute="x", default=0)|list, nothing|map("upper")|list
range(6)|select("odd")|list, [0, 1, ""]|reject|list, users|selectattr("uid", ">", 1)|map(attribute="uid")|list, users|rejectattr("uid")|list
users|groupby("shell")|map(attribute="grouper")|list, (users|groupby("shell"))[0].list|length, table|items|list
"<a href='x'>&\""|e
{"id": "a<b", "skip": none, "gone": missing, "n": 1}|xmlattr, {"a": 1}|xmlattr(false), {}|xmlattr
"!'()*%2F"|urlencode, "a b/c?é~😀"|urlencode, {"a b": "c/d"}|urlencode, [("a", 1)]|urlencode, n|urlencode
{"b": [1, none, half], "a": "<é'>"}|tojson
{"b": [1, []], "a": {"c": true}}|tojson(2)
n is odd, n is not even, n is divisibleby 7, n is divisibleby(2), n is in [7], n is eq 7, nothing is none, missing is defined
word is string, names is iterable, table is mapping, table is sequence, n is number, half is float, true is integer, n is iterable
n is defined and word is lower, not missing is defined, range is callable, nothing is sameas none
range(3)|list, range(5, 0, -2)|list, range(*[1, 3])|list, dict([("a", 1)], **{"b": 2})
`;

export const TEMPLATES = templates`
no tags⏎
two line breaks⏎⏎
{{{ n }}}⏎
{ {{ }} {% x %} {# x #} #}} }}} %}}
a ⏎ {{%- if n -%}} ⏎ b {{%+ else +%}} c {{% endif %}} ⏎ {{{- n -}}} ⏎ d {{#- note -#}} ⏎ e {{# {{{ #}} f
{{% raw %}} {{{ n }}} {{% if %}} {{% endraw %}} | {{%- raw -%}} x {{%- endraw -%}} |
{{% if n < 1 %}}a{{% elif n < 9 %}}b{{% else %}}c{{% endif %}}
{{% for x in names %}}{{{ loop.index, loop.index0, loop.revindex, loop.first, loop.last, loop.length }}}{{% endfor %}}
{{% for x in names %}}{{{ loop.previtem }}}-{{{ loop.nextitem }}}{{{ loop.cycle("o", "e") }}}{{{ loop.changed(x > "Z") }}}{{% endfor %}}
{{% for x in range(9) if x is odd %}}{{{ x }}}/{{{ loop.length }}} {{% endfor %}}{{% for x in missing %}}{{% else %}}none{{% endfor %}}
{{% for k, v in {"2": 1, "1": 2}.items() %}}{{{ k }}}={{{ v }}} {{% endfor %}}{{% for a, (b, c) in [(1, "xy")] %}}{{{ c }}}{{% endfor %}}
{{% for x in [1, [2, [3]]] recursive %}}{{{ loop(x) if x is iterable else x ~ "@" ~ loop.depth }}} {{% endfor %}}
{{% set ns = namespace(done=false) %}}{{% for x in range(5) if not ns.done %}}{{{ x }}}{{% set ns.done = x == 2 %}}{{% endfor %}}
{{% for x in [none, 0] %}}{{% for y in "ab" %}}{{{ loop.index }}}{{% endfor %}}{{{ x }}}{{{ loop.index }}}{{% endfor %}}{{{ x }}}
{{% set total = 0 %}}{{% for x in [1, 2] %}}{{% set total = total + x %}}{{{ total }}}{{% endfor %}}{{{ total }}}
{{% if n %}}{{% set a = 1 %}}{{% endif %}}{{{ a }}}{{% set n = n + 1 %}}{{{ n }}}{{% set word = none %}}{{{ word }}}
{{% set a, b = 1, 2 %}}{{% set a, b = b, a %}}{{{ a }}}{{{ b }}}
{{% set x -%}} a {{{ n }}}{{% set hidden = 1 %}} {{%- endset %}}[{{{ x }}}{{{ hidden }}}]{{% set y | upper | trim %}} b {{% endset %}}{{{ y }}}
{{% with a = 1, n = n + 1 %}}{{{ a + n }}}{{% endwith %}}{{{ a }}}{{{ n }}}{{% block b %}}x{{% endblock b %}}
{{% filter upper | replace("A", "_") %}}banana{{% endfilter %}}
{{% macro m(a, b=a ~ "!", c=none) %}}{{{ a, b, c }}}{{% endmacro %}}{{{ m(1) }}}{{{ m(c=3, a=2) }}}{{{ m() }}}{{{ m(1, missing) }}}{{{ m(none, none) }}}
{{% macro m(n) %}}[{{{ n }}}{{{ late }}}]{{% endmacro %}}{{% set late = 1 %}}{{{ m() }}}{{% for late in [2] %}}{{{ m(3) }}}{{% endfor %}}
{{% macro m(a) %}}{{{ varargs, kwargs }}}{{% endmacro %}}{{{ m(1, 2, x=3) }}}{{{ m.name, m.arguments }}}
{{% macro m(a=[]) %}}{{{ a.append(1) or a }}}{{% endmacro %}}{{{ m() }}}{{{ m() }}}
{{% macro f(k) %}}{{{ k }}}{{{ f(k - 1) if k }}}{{% endmacro %}}{{{ f(3)|length }}}
{{% macro m() %}}<{{{ caller(1) if caller }}}>{{% endmacro %}}{{% call(x) m() %}}{{{ x + n }}}{{% endcall %}}{{{ m() }}}
{{{ names.append("d") }}}{{{ names.extend(names) }}}{{{ names.pop() }}}{{{ names.insert(1, "i") }}}{{{ names.remove("b") }}}{{{ names.sort() }}}{{{ names }}}
{{{ table.update({"q": 1}, r=2) }}}{{{ table.pop("z") }}}{{{ table.setdefault("s", []) }}}{{{ table }}}
{{% set comma = joiner() %}}{{% for x in names %}}{{{ comma() }}}{{{ x }}}{{% endfor %}}
{{% set local = 1 %}}{{% include "part" %}}{{% include ["no", "part"] without context %}}{{% include "no" ignore missing %}}{{{ leaked }}}
{{% import "module" as m %}}{{{ m.greet("a") }}}{{{ m.version }}}{{% from "module" import greet as g, version with context %}}{{{ g(version) }}}
{{% if false %}}{{{ n|no_such_filter }}}{{% endif %}}
`.concat("a\r\nb\r{{{ 'c\r\nd' }}}\r\n");

export const FAILURES = templates`
{{{ missing.x }}}
{{{ missing[0] }}}
{{{ missing() }}}
{{{ missing + 1 }}}
{{{ missing < 1 }}}
{{{ missing in "a" }}}
{{{ missing|indent }}}
{{{ missing|int }}}
{{{ "a" + 1 }}}
{{{ 1 in "a" }}}
{{{ "a" in none }}}
{{{ 1 / 0 }}}
{{{ "%s %s" % 1 }}}
{{{ "%s" % (1, 2) }}}
{{{ "%d" % "1" }}}
{{{ ",".join([1]) }}}
{{{ {[]: 1} }}}
{{{ n|length }}}
{{{ n|no_such_filter }}}
{{{ "\x4" }}}
{{{ dict(a=1, a=2) }}}
{{{ dict(a=1, []) }}}
{{% for x in none %}}{{% endfor %}}
{{% set a, b = [1] %}}
{{% set table.x = 1 %}}
{{% macro m(a) %}}{{% endmacro %}}{{{ m(1, 2) }}}
{{% macro m(a) %}}{{% endmacro %}}{{{ m(b=2) }}}
{{% macro m(a) %}}{{% endmacro %}}{{{ m(1, a=2) }}}
{{% macro m(a=1, b) %}}{{% endmacro %}}
{{% macro m() %}}{{% endmacro %}}{{% call m() %}}{{% endcall %}}
{{% include "no" %}}
`;

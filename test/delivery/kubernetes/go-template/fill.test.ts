import { describe, expect, test } from "vitest";
import { Unexportable } from "../../../../src/delivery/kubernetes/go-template.ts";
import { fill, FILLED, MISTAKES } from "./cases.ts";

function reasonFor(template) {
  try {
    return `filled as ${fill(template)}`;
  } catch (cause) {
    expect(cause).toBeInstanceOf(Unexportable);
    return cause.message;
  }
}

test.each([
  ...FILLED,
  // These need a Go later than 1.19, as the operator has.
  ["{{range $i := 3}}{{$i}}{{end}}{{range 0}}a{{else}}b{{end}}", "012b"],
  ["{{with .empty}}a{{else with .poll}}{{.}}{{end}}", "4"],
  ["{{$i := 0}}{{$h := 0}}{{range $i, $h = toArrayByComma .hosts}}{{end}}{{$i}}{{$h}}", "2c"],
])("%j is filled", (template, filled) => expect(fill(template)).toBe(filled));

describe("a file's content", () => {
  test.each([
    ["is decoded, filled and encoded", "{{ a+b%3D%2F%7B%7B.hosts%7D%7D }}", "a%20b=%2Fa%2Cb%2Cc"],
    ["keeps the signs that Go's paths keep", "{{ $&%2B:=@~!*'(); }}", "$&+:=@~%21%2A%27%28%29%3B"],
    ["may hold any bytes", "{{ %ff%00é }}", "%FF%00%C3%A9"],
    ["loses the white space that Go trims", "{{\u0085 %41\ufeff\n}}", "A%EF%BB%BF"],
    ["has no trim marks", "a {{- %41 -}} b", "a -%20A%20- b"],
    ["does not fill a value again", "{{ %7B%7B.action%7D%7D }}", "%7B%7B.poll%7D%7D"],
    ["can depend on a condition", "{{if .poll}}{{ %41 }}{{else}}{{ %42 }}{{end}}", "A"],
    ["is no content if it cannot be decoded", '{{printf "%s+%20s" .poll "a"}}', `4+${" ".repeat(19)}a`],
    ["is any action that decoding changes", '{{printf "%02d" 1}}', "printf%20%22%02d%22%201"],
  ])("%s", (_, template, filled) => expect(fill(template)).toBe(filled));
});

test("a text with no pair of double braces is not a template", () => {
  expect(fill("awk '{{print} }'")).toBe("awk '{{print} }'");
  expect(reasonFor("{{1}} {{.poll")).toBe('its template fails at {{.poll: the "{{" is never closed');
});

test.each([
  ...MISTAKES,
  // Go accepts these.
  ['{{define "a"}}', '"define" is not supported'],
  ["{{print nil}}", '"nil" is not supported'],
  ["{{2i}}", "the number 2i is not supported"],
  ["{{.}}", "printing is not supported for the map of all variables"],
  ["{{len $}}", "len is not supported for the map of all variables"],
  ['{{printf "%.1f" 0.25}}', "printf's %.1f is not supported"],
  ['{{printf "%[1]s" .poll}}', "printf's %[1]s is not supported"],
  ['{{printf "%d" .poll}}', "printf's %d is not supported for a string"],
  ['{{toArrayByComma .hosts | printf "%9s"}}', "printf's %9s is not supported for a list"],
  ['{{printf "%s"}}', "printf has no value for %s"],
  ['{{printf "a" 1}}', "printf has more values than verbs"],
  ['{{js "\\U0001FAE9"}}', "escaping U+1FAE9 is not supported"],
  ['{{js "\\xff"}}', "a string that is not UTF-8 is not supported here"],
])("%j is refused", (template, reason) =>
  expect(reasonFor(template)).toBe(`its template fails at ${template}: ${reason}`),
);

test("half a character is refused", () => {
  expect(reasonFor("{{slice .accents 0 2}}")).toBe("its template prints bytes that are not UTF-8");
});

test.each([
  ["{{.absent}}", "absent"],
  ['{{or $.absent "default"}}', "absent"],
  ['{{index . "absent"}}', "absent"],
  ["{{ %7B%7B.absent%7D%7D }}", "absent"],
  ["{{if false}}{{.var_absent}}{{end}}", "var_absent"],
])("%s names an unknown variable", (template, name) =>
  expect(reasonFor(template)).toBe(`there is no variable "${name}"`),
);

describe("limits", () => {
  test.each([
    ["an empty loop", "{{range 9223372036854775807}}{{end}}"],
    ["a string that doubles", '{{$s := "a"}}{{range 64}}{{$s = print $s $s}}{{end}}'],
    ["one huge call", `{{$s := "${"a".repeat(100_000)}"}}{{print${" $s".repeat(100_000)}}}`],
    [
      "a large file many times",
      `{{ ${encodeURIComponent(`{{range 10000}}${"a".repeat(99)}{{end}}`)} }}`.repeat(999),
    ],
  ])("%s is stopped", (_, template) =>
    expect(reasonFor(template)).toBe("its template expands to too much text"),
  );

  test("deep nesting is refused", () => {
    expect(reasonFor("{{if 1}}".repeat(20_000))).toBe("{{if}} is nested more than 100 deep");
    expect(reasonFor(`{{${"(".repeat(20_000)}}}`)).toContain("parentheses are nested more than 100 deep");
  });

  test("a literal of many megabytes is refused", () => {
    expect(reasonFor(`{{"${"a".repeat(10_000_000)}"}}`)).toContain('cannot read "aaa');
  });

  test("long chains and long files are filled", () => {
    expect(fill(`{{if 0}}${"{{else if 0}}".repeat(20_000)}{{else}}a{{end}}`)).toBe("a");
    expect(fill(`{{1${" | print".repeat(20_000)}}}`)).toBe("1");
    expect(fill(`{{ ${"a%20".repeat(1_000_000)} }}`)).toHaveLength(4_000_000);
  });
});

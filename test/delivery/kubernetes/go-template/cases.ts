import { fillFix } from "../../../../src/delivery/kubernetes/go-template.ts";

export const VARIABLES = {
  hosts: "a,b,c",
  poll: "4",
  empty: "",
  words: "a b/c+d",
  banner: "one\\ntwo",
  marks: `<a href='x'>&"=\\`,
  accents: "déjà 😀",
  action: "{{.poll}}",
  var_level: "High",
};

export const fill = (text) => fillFix(text, (name) => new Map(Object.entries(VARIABLES)).get(name));

/** Templates, and what every version of Go from 1.19 on prints for them. */
export const FILLED = [
  // The operator's functions
  ["{{.words | urlencode}}", "a%20b%2Fc+d"],
  ["{{.banner | unescapeNewlines | urlencode}}", "one%0Atwo"],
  ["{{toArrayByComma .hosts}} {{.empty | toArrayByComma | len}}", "[a b c] 1"],

  // Literals
  [String.raw`{{"\t\x41\101\u00e9\U0001F600\"\\"}}`, '\tAAé😀"\\'],
  ['{{`a\\n\r\n"b`}}', 'a\\n\n"b'],
  ['{{"{{"}} {{"}}"}}', "{{ }}"],
  ["{{0644}} {{0x1F}} {{0b11}} {{0o17}} {{1_000}} {{-3}}", "420 31 3 15 1000 -3"],
  ["{{9223372036854775807}} {{'a'}} {{'é'}} {{'\\n'}}", "9223372036854775807 97 233 10"],
  ["{{1.50}} {{1e3}} {{1e6}} {{.00001}} {{-0.0}} {{true}}", "1.5 1000 1e+06 1e-05 -0 true"],

  // Comments and trim marks
  ["a {{/* }} */}} b {{- /* c */ -}}\n c", "a  bc"],
  ["a \r\n\t{{- 1 -}} \n b", "a1b"],
  ["à{{- 1 -}}\u00a0", "à1\u00a0"],
  ["{{print\n1\n2}}", "1 2"],

  // Variables
  ["{{.action}}", "{{.poll}}"],
  ["{{$a := 1}}{{if true}}{{$a = 2}}{{$a := 3}}{{$a}}{{end}}{{$a}}", "32"],
  ['{{$all := .}}{{$all.poll}} {{$.poll}} {{(.).poll}} {{index . "poll"}}', "4 4 4 4"],
  ['{{$s := ""}}{{range toArrayByComma .hosts}}{{$s = print . $s}}{{end}}{{$s}}', "cba"],

  // Blocks
  ['{{if eq .poll "3"}}a{{else if eq .poll "4"}}b{{else}}c{{end}}', "b"],
  ['{{if "false"}}a{{end}}{{if "0"}}b{{end}}{{if 0}}c{{end}}{{if .empty}}d{{end}}', "ab"],
  ["{{if $v := .empty}}a{{else}}[{{$v}}]{{end}}", "[]"],
  ["{{with .poll}}{{.}}{{$.poll}}{{end}}{{with .empty}}a{{else}}{{.poll}}{{end}}", "444"],
  ["{{range $i, $h := toArrayByComma .hosts}}{{if $i}}, {{end}}{{$h}}{{end}}", "a, b, c"],
  ["{{range slice (toArrayByComma .hosts) 3}}a{{else}}none{{end}}", "none"],
  ['{{range toArrayByComma .hosts}}{{if eq . "b"}}{{continue}}{{end}}{{.}}{{end}}', "ac"],
  ['{{range toArrayByComma .hosts}}{{with eq . "b"}}{{break}}{{end}}{{.}}{{end}}', "a"],
  [
    "{{$l := toArrayByComma .hosts}}{{range $l}}{{range slice $l 3}}{{else}}{{break}}{{end}}{{.}}{{end}}",
    "abc",
  ],
  [
    "{{$l := toArrayByComma .hosts}}{{range $l}}{{range slice $l 3}}{{else}}{{continue}}{{end}}{{.}}{{end}}",
    "",
  ],

  // Go's functions
  ['{{or .empty "default"}} {{and .poll 0 1}} {{not .empty}} {{"z" | and 1}}', "default 0 true z"],
  ["{{or .poll (index .empty 9)}}", "4"],
  [
    '{{eq .poll "1" "4"}} {{ne 1 1}} {{lt "10" "9"}} {{le 10 9}} {{gt 1.5 1.0}}',
    "true false true false true",
  ],
  ['{{ge "😀" "\\uFFFD"}}', "true"],
  ["{{len .accents}} {{index .accents 1}} {{slice .accents 1 3}}", "11 195 é"],
  ["{{index (toArrayByComma .hosts) 1}} {{slice (toArrayByComma .hosts) 1 2 3}}", "b [b]"],
  ['{{print 1 2 "a" 3 true}}|{{println "a" 1}}', "1 2a3 true|a 1\n"],
  ['{{printf "%s %v %d %t %q %%" .poll 1.5 7 true "é\\n"}}', '4 1.5 7 true "é\\n" %'],
  [
    '{{printf "%05d|%-4s|%6.2s|%x|%X|%o|%+d" -42 "é" .accents "az" 255 8 1}}',
    "-0042|é   |    dé|617a|FF|10|+1",
  ],
  ['{{.hosts | toArrayByComma | printf "%q"}}', '["a" "b" "c"]'],
  ["{{.words | urlquery}} {{urlquery 1 2 `~*'é`}}", "a+b%2Fc%2Bd 1+2~%2A%27%C3%A9"],
  ["{{html .marks}}", "&lt;a href=&#39;x&#39;&gt;&amp;&#34;=\\"],
  ["{{js .marks}}", String.raw`\u003Ca href\u003D\'x\'\u003E\u0026\"\u003D\\`],
  ['{{js "é\\n\\u2028"}}', String.raw`é\u000A\u2028`],
];

/** Templates that Go rejects, and the reason that we give. */
export const MISTAKES = [
  ["{{.poll | upper}}", 'there is no function "upper"'],
  ["{{constructor}}", 'there is no function "constructor"'],
  ["{{}}", "a value is missing"],
  ["{{$x}}", "$x is not declared"],
  ["{{$x = 1}}", "$x is not declared"],
  ["{{$x=1}}", "cannot read $x=1}}"],
  ["{{end}}", "there is no open {{if}}, {{with}} or {{range}}"],
  ["{{if .poll}}", "it has no {{end}}"],
  ["{{break}}", "it is outside a {{range}}"],
  ["{{/* a */ }}", 'a comment must end with "*/}}" or "*/ -}}"'],
  ["{{(1}}", 'a "(" is never closed'],
  ['{{print "a""b"}}', 'unexpected "b"'],
  ["{{.poll 1}}", "only a function takes arguments"],
  ["{{1 | .poll}}", 'only a function can follow a "|"'],
  ["{{.poll.more}}", "unexpected .more"],
  ["{{(.poll).hosts}}", "a string has no .hosts: write $.hosts for the variable"],
  ['{{"\\q"}}', "\\q is not a valid escape"],
  ["{{'ab'}}", "'ab' is not one character"],
  ["{{9223372036854775808}}", "9223372036854775808 does not fit in 64 bits"],
  ["{{eq .poll 4}}", "a string cannot be compared with an integer"],
  ["{{lt true false}}", "booleans have no order"],
  ["{{1 | len .poll}}", "the number of arguments for len must be 1, not 2"],
  ["{{eq 1}}", "the number of arguments for eq must be at least 2, not 1"],
  ["{{urlencode 1}}", "expected a string, not an integer"],
  ["{{index .poll 1}}", "the index 1 is out of range"],
  ["{{slice .hosts 2 1}}", "the indexes of slice are not in order"],
];

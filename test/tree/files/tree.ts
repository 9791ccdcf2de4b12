import { fileCheck, valueCheck } from "../../support/stream.ts";
import { dedent, profile, rule } from "../../support/tree.ts";

const FOO = "content/guide/system/foo";

const SOURCES = {
  "content.yml": `
    name: Société Acme
    version: 1.10
    extends: lower
    parameters:
      site: { mode: 0644, release: 8.10 }
      banner: |
        Keep out.
    `,
  "lower/content.yml": "name: Lower\n",
  "lower/content/macros/say.jinja": "{{% macro say(word) %}}\necho \\\n  {{{ word }}}\n{{% endmacro %}}\n",
  "lower/content/guide/system/group.yml": "title: System\ndescription: |\n  Déjà\n  vu.\n",
  "products/acme/product.yml": `
    product: acme
    full_name: Acme Linux
    release: 8.10
    reference_uris: { pol: "https://example.com/pol" }
    motd: |
      Welcome.
    `,
  "products/acme/profiles/base.profile": profile(
    ["foo", "bar", "pol:1.10", "var_mode=1.10"],
    "metadata:\n  version: 2.10\n",
  ),
  "controls/pol.yml": `
    id: pol
    title: A policy
    version: 1.10
    reference_type: pol
    controls:
      - id: 1.1
        rules: [bar]
    `,
  "controls/pol/première partie.yml": "controls:\n  - id: 1.10\n    rules: [hooked]\n",
  "content/properties/mes clés.yml": "default:\n  umask: 0027\n",
  "content/components/ssh.yml": `
    name: ssh
    rules: [foo]
    changelog:
      - id: 1.10
        version: 8.10
        kind: behavior-changed
        summary: It changed.
    `,
  "content/applicability/tuned.yml": `
    name: cpe:/a:tuned
    title: Tuned
    check_id: is_tuned
    bash_conditional: test -e /tuned
    ansible_conditional: tuned is defined
    `,
  "content/checks/is_tuned.xml": `${fileCheck("is_tuned", "/etc/tuned")}\n`,
  "content/guide/benchmark.yml": "title: A guide\n",
  "content/guide/system/var_mode.var": `
    title: A mode
    description: What.
    type: string
    options:
      default: 0644
      1.1: 0600
      1.10: 8.10
    `,
  [`${FOO}/rule.yml`]: rule("platform: tuned\nocil_clause: it is not\nocil: |-\n  Look.\n  Again.\n"),
  [`${FOO}/oval/shared.xml`]: `${valueCheck("foo", "var_mode", "string", "0644")}\n`,
  [`${FOO}/bash/shared.sh`]: `
    # platform = multi_platform_all
    # reboot = true
    {{{ say("café") }}}
    echo product={{{ release }}} umask={{{ umask }}} site={{{ parameters.site.mode }}},{{{ parameters.site.release }}}
    cat <<END
    {{{ motd }}}{{{ parameters.banner }}}
    (bash-populate var_mode)
    END
    `,
  [`${FOO}/ansible/shared.yml`]: `
    # platform = multi_platform_all
    - name: Set it
      ansible.builtin.file:
        path: /etc/motd
        mode: 0644
        owner: 8.10
    `,
  [`${FOO}/kubernetes/shared.yml`]: `
    # platform = multi_platform_all
    apiVersion: v1
    kind: ConfigMap
    metadata: { name: foo, namespace: acme }
    data: { release: "8.10" }
    `,
  [`${FOO}/tests/right.pass.sh`]: "#!/bin/bash\n# platform = multi_platform_all\ntrue\n",
  "content/guide/system/bar/rule.yml": rule("template:\n  name: mode\n  vars:\n    filemode: 0644\n"),
  "content/guide/system/bar/sce/shared.sh": "#!/bin/bash\n# check-import = stdout\nexit 101\n",
  "content/guide/system/hooked/rule.yml": rule("template:\n  name: hook\n  vars:\n    filemode: 0640\n"),
  "content/templates/mode/template.yml":
    "supported_languages: [bash]\nparameters:\n  filemode: {}\n  since: { default: 8.10 }\n",
  "content/templates/mode/bash.template":
    "# platform = multi_platform_all\necho declared={{{ FILEMODE }}},{{{ SINCE }}}\n",
  "content/templates/hook/template.yml": "supported_languages: [bash]\n",
  "content/templates/hook/template.py": 'def preprocess(data, lang):\n    return {**data, "word": "né"}\n',
  "content/templates/hook/bash.template":
    "# platform = multi_platform_all\necho hooked={{{ FILEMODE }}},{{{ WORD }}}\n",
};

/** A small tree with every kind of source file, each in its cleanest form. */
export const CLEAN = Object.fromEntries(Object.entries(SOURCES).map(([path, text]) => [path, dedent(text)]));

const crlf = (text) => text.replaceAll("\n", "\r\n");

/** Ways to save a text that leave it the same text. */
export const SAVINGS = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  CRLF: crlf,
  CR: (text) => text.replaceAll("\n", "\r"),
  "UTF-16 as Windows writes it": (text) => Buffer.from(`\ufeff${crlf(text)}`, "utf16le"),
  "big-endian UTF-16 without a mark": (text) => Buffer.from(text, "utf16le").swap16(),
  "no last newline": (text) => text.trimEnd(),
};

export const mapFiles = (files, change) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => change(path, text)));
export const savedAs = (files, save) => mapFiles(files, (path, text) => [path, save(text)]);
export const withLongExtension = (files) =>
  mapFiles(files, (path, text) => [path.replace(/\.yml$/, ".yaml"), text]);

import { parseVersion, type StatedVersion } from "../../tree/layers/versions.ts";

const ruleOf = (name: string): string => `${name}_notice_exists`;

/** "site", or "site_2" and so on where a lower layer has that profile or its rule, which the new files would override. */
export function freeName(profiles: ReadonlySet<string>, rules: ReadonlySet<string>): string {
  let name = "site";
  for (let number = 2; profiles.has(name) || rules.has(ruleOf(name)); number++) name = `site_${number}`;
  return name;
}

/**
 * The range for a new layer: the versions that promise not to break it. Upstream promises nothing, as it removes macros
 * from one 0.1.x to the next. There is none for a tree without a semantic version.
 */
export function rangeFor(stated: StatedVersion | undefined): string | undefined {
  const version = stated && parseVersion(stated.text)?.version;
  return version && (stated.isFromBuildFiles ? version : `^${version}`);
}

function extendsSetting(path: string, range: string | undefined): string {
  if (range === undefined) return `extends: ${JSON.stringify(path)}`;
  return `extends:
    path: ${JSON.stringify(path)}
    # The build refuses any other version. Before you allow one, run "content compat --lower NEW".
    version: "${range}"`;
}

/** A layer of five files. Its rule calls no template or macro, so that it builds on any tree. */
export function layerFiles(
  base: string,
  range: string | undefined,
  product: string,
  name: string,
): Record<string, string> {
  const rule = ruleOf(name);
  return {
    "content.yml": `# The tree below this one. Its rules, profiles and products are all here too.
${extendsSetting(base, range)}

# Templates read these as "parameters".
parameters:
    ${name}:
        notice_file: /etc/site-notice
`,

    [`content/guide/${rule}/rule.yml`]: `title: Keep the Site Notice on Every System

description: |-
    The file <tt>{{{ parameters.${name}.notice_file }}}</tt> must exist.

rationale: |-
    It tells whoever logs in which organization runs the system.

severity: low
`,

    [`content/guide/${rule}/oval/shared.xml`]: `<def-group>
  <definition class="compliance" id="{{{ rule_id }}}" version="1">
    <metadata>
      <title>{{{ rule_title }}}</title>
      <affected family="unix">
        <platform>{{{ full_name }}}</platform>
      </affected>
      <description>The site notice exists.</description>
    </metadata>
    <criteria>
      <criterion test_ref="test_{{{ rule_id }}}"/>
    </criteria>
  </definition>

  <unix:file_test id="test_{{{ rule_id }}}" version="1" check="all" check_existence="all_exist"
                  comment="The site notice exists">
    <unix:object object_ref="object_{{{ rule_id }}}"/>
  </unix:file_test>

  <unix:file_object id="object_{{{ rule_id }}}" version="1">
    <unix:filepath>{{{ parameters.${name}.notice_file | escape }}}</unix:filepath>
  </unix:file_object>
</def-group>
`,

    [`content/guide/${rule}/bash/shared.sh`]: `# platform = {{{ full_name }}}

notice={{{ parameters.${name}.notice_file | quote }}}
[ -e "$notice" ] || echo 'This system is centrally managed.' >"$notice"
`,

    [`products/${product}/profiles/${name}.profile`]: `title: Site Profile

description: The rules of this site.

# To start from a profile of the tree below, name it:
# extends: PROFILE

selections:
    - ${rule}
`,
  };
}

export const id = (kind, name) => `xccdf_org.example_${kind}_${name}`;

/** A small stream with one of everything. */
export const SAMPLE = `<?xml version="1.0" encoding="UTF-8"?>
<ds:data-stream-collection xmlns:ds="http://scap.nist.gov/schema/scap/source/1.2" xmlns:xlink="http://www.w3.org/1999/xlink">
<ds:data-stream scap-version="1.3">
  <ds:checklists><ds:component-ref id="rx" xlink:href="#x"><catalog><uri name="oval.xml" uri="#ro"/></catalog></ds:component-ref></ds:checklists>
  <ds:checks><ds:component-ref id="ro" xlink:href="#o"/></ds:checks>
</ds:data-stream>
<ds:component id="x"><x:Benchmark xmlns:x="http://checklists.nist.gov/xccdf/1.2" id="bench">
  <platform-specification>
    <platform id="ssh"><logical-test operator="AND" negate="false">
      <check-fact-ref href="oval.xml" id-ref="oval:ssg-has_ssh:def:1"/>
      <check-fact-ref href="oval.xml" id-ref="oval:ssg-os_linux_rhel_gt_or_eq_9_0:def:1"/>
    </logical-test></platform>
  </platform-specification>
  <x:version>1.0</x:version>
  <x:Profile id="${id("profile", "base")}">
    <x:select idref="ssh_cluster" selected="true"/>
    <x:refine-value idref="${id("value", "timeout")}" selector="short"/>
  </x:Profile>
  <x:Profile id="${id("profile", "child")}" extends="${id("profile", "base")}">
    <x:select idref="${id("rule", "idle")}" selected="0"/>
  </x:Profile>
  <x:Value id="${id("value", "timeout")}" type="number"><x:value>600</x:value><x:value selector="short">60</x:value></x:Value>
  <x:Group id="${id("group", "ssh")}" cluster-id="outer">
    <x:platform idref="cpe:/a:machine"/>
    <x:Rule id="${id("rule", "idle")}" cluster-id="ssh_cluster" selected="false" severity="high">
      <x:title>Café &amp; idle</x:title>
      <x:reference href="nist">AC-1</x:reference><x:reference href="nist">AC-2</x:reference>
      <x:platform idref="#ssh"/>
      <x:ident system="cce">CCE-1</x:ident>
      <x:fix system="urn:xccdf:fix:script:sh">t=<x:sub idref="${id("value", "timeout")}"/>
echo "$t"</x:fix>
      <x:fix system="urn:xccdf:fix:script:ansible">- {name: Idle, mode: '0600', force: yes}</x:fix>
      <x:check system="http://oval.mitre.org/XMLSchema/oval-definitions-5">
        <x:check-export export-name="oval:v:var:1" value-id="${id("value", "timeout")}"/>
        <x:check-content-ref href="oval.xml" name="oval:idle:def:1"/>
      </x:check>
    </x:Rule>
  </x:Group>
</x:Benchmark></ds:component>
<ds:component id="o"><oval_definitions xmlns:unix="urn:oval#unix" xmlns:linux="urn:oval#linux">
  <definitions>
    <definition id="oval:idle:def:1"><criteria><criterion comment="Idle" test_ref="file-test"/></criteria></definition>
    <definition id="oval:ssg-has_ssh:def:1"><criteria><criterion test_ref="t2"/></criteria></definition>
  </definitions>
  <tests>
    <unix:file_test id="file-test" check="all"><unix:object object_ref="o1"/></unix:file_test>
    <linux:rpminfo_test id="t2" check="all"><linux:object object_ref="o2"/><linux:state state_ref="s2"/></linux:rpminfo_test>
  </tests>
  <objects>
    <unix:file_object id="o1"><unix:filepath>/etc/idle</unix:filepath></unix:file_object>
    <linux:rpminfo_object id="o2"><linux:name>openssh-server</linux:name></linux:rpminfo_object>
  </objects>
  <states><linux:rpminfo_state id="s2"><linux:evr operation="less than">0:8.7-0</linux:evr></linux:rpminfo_state></states>
</oval_definitions></ds:component>
</ds:data-stream-collection>
`;

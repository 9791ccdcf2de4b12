<def-group>
  <definition class="inventory" id="installed_os">
    {{{ oval_metadata(full_name, "The operating system is " ~ full_name ~ ".") }}}
    <criteria>
      <criterion test_ref="installed_os_id"/>
      <criterion test_ref="installed_os_version"/>
    </criteria>
  </definition>
  {{{ oval_text_test("installed_os_id", "os-release names the distribution", "/etc/os-release",
                     "^ID=[\"']?" ~ os_release_id | escape_regex ~ "[\"']?$") }}}
  {{{ oval_text_test("installed_os_version", "os-release names the major version", "/etc/os-release",
                     "^VERSION_ID=[\"']?" ~ major_version_ordinal ~ "(?:\\.\\d+)*[\"']?$") }}}
</def-group>

#!/bin/bash
# packages = openssh-server
{{% if VARIABLE %}}# variables = {{{ VARIABLE }}}=3{{% endif %}}

{{% set wrong = 4 if TYPE == "limit" else {"yes": "no", "no": "yes"}.get(VALUE, "QUIET") %}}
{{{ scenario_bare_sshd() }}}
echo '{{{ PARAMETER }}} {{{ PREFIX }}}{{{ wrong }}}' >> {{{ sshd_main_config_file }}}

#!/bin/bash
# packages = openssh-server
{{% if VARIABLE %}}# variables = {{{ VARIABLE }}}=3{{% endif %}}

{{{ scenario_bare_sshd() }}}
echo '{{{ PARAMETER }}} {{{ PREFIX }}}{{{ VALUE or 3 }}}' >> {{{ sshd_main_config_file }}}

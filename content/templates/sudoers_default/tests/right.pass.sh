#!/bin/bash
# packages = sudo
{{% set value = VALUE or ("3" if TYPE == "at_most" else "/var/log/other.log") -%}}
{{% if VARIABLE -%}}
# variables = {{{ VARIABLE }}}={{{ value }}}
{{% endif %}}
echo 'Defaults {{{ "!" if NEGATED else "" }}}{{{ OPTION }}}{{{ "" if TYPE == "flag" else "=" ~ value }}}' >>/etc/sudoers

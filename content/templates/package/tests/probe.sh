#!/bin/bash
{{% if pkg_system == "dpkg" -%}}
{{{ "" if STATE == "installed" else "! " }}}dpkg --list {{{ NAME }}} | grep -q '^.i '
{{%- else -%}}
{{{ "" if STATE == "installed" else "! " }}}rpm --quiet -q {{{ NAME }}}
{{%- endif %}}

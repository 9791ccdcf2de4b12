#!/bin/bash
# packages = {{{ audit_package }}}
{{% for path in PATHS %}}
echo '-w {{{ path }}} -p wa -k site' >>{{{ audit_rules_dir }}}/site.rules
{{% endfor %}}

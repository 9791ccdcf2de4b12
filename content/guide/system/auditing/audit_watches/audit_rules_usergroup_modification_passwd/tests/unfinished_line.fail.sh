#!/bin/bash
# packages = {{{ audit_package }}}
cd {{{ audit_rules_dir }}} || exit 1
printf '# site rules' >10-site.rules
echo '-w /etc/passwd -p wa' >20-site.rules

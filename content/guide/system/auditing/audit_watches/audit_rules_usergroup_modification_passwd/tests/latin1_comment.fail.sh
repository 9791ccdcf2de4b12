#!/bin/bash
# packages = {{{ audit_package }}}
# probe = stricter

printf '# caf\xe9\n-w /etc/passwd -p wa\n' >{{{ audit_rules_dir }}}/site.rules

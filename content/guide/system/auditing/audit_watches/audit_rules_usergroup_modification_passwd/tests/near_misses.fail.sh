#!/bin/bash
# packages = {{{ audit_package }}}
cd {{{ audit_rules_dir }}} || exit 1
echo '-w /etc/passwd -p wa' | tee .hidden.rules >site.rules.bak
cat >site.rules <<'END'
# -w /etc/passwd -p wa
-w /etc/passwd- -p wa
-a always,exit -F arch=b64 -F path=/etc/passwd -F perm=wa
-a always,exit -F path=/etc/passwd -F perm=wa -F auid>=1000
END

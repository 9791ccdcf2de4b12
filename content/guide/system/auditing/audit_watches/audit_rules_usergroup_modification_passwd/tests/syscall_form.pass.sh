#!/bin/bash
# packages = {{{ audit_package }}}
cd {{{ audit_rules_dir }}} || exit 1
printf -- '-a always,exit -F arch=%s -F path=/etc/passwd -F perm=raw -F key=site\n' b32 b64 >site.rules

#!/bin/bash
# packages = {{{ audit_package }}}
cd {{{ audit_rules_dir }}} || exit 1
printf '%s\n' '-a never,task' '-w /etc/passwd -p wa' >site.rules

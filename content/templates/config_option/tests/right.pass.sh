#!/bin/bash
{{% if PROGRAM in ["pwquality", "faillock"] -%}}
{{{ scenario_account_packages() }}}
{{% elif PACKAGE -%}}
# packages = {{{ PACKAGE }}}
{{% endif -%}}
{{% set value = VALUE or ("700" if MAXIMUM else "7" if TYPE in ["at_least", "at_most"] else "halt") -%}}
{{% if VARIABLE -%}}
# variables = {{{ VARIABLE }}}={{{ value }}}
{{% endif %}}
{{% if PROGRAM == "faillock" -%}}
{{{ scenario_faillock_stack() }}}
{{% elif PROGRAM == "login_defs" and KEY == "UMASK" -%}}
echo 'session optional pam_umask.so' >>/etc/pam.d/{{{ pam_shared_stacks.session[0] }}}
{{% endif -%}}
mkdir -p "$(dirname {{{ PATH }}})"
touch {{{ PATH }}}
sed -i '/^\s*{{{ KEY }}}\b/Id' {{{ PATH }}}
echo '{{{ KEY }}}{{{ "" if TYPE == "flag" else (" " if SEPARATOR == "space" else " = ") ~ value }}}' >>{{{ PATH }}}

#!/bin/bash
{{% if PROGRAM in ["pwquality", "faillock"] -%}}
{{{ scenario_account_packages() }}}
{{% elif PACKAGE -%}}
# packages = {{{ PACKAGE }}}
{{% endif -%}}
{{% if VARIABLE or VALUE %}}
value={{{ '"$' ~ VARIABLE ~ '"' if VARIABLE else VALUE | quote }}}
{{% endif %}}
{{% if PROGRAM == "pwquality" -%}}
{{{ probe_pwquality(KEY) }}}
{{%- elif PROGRAM == "faillock" -%}}
{{{ probe_faillock(KEY) }}}
{{%- elif PROGRAM == "login_defs" -%}}
{{{ probe_login_defs(KEY, TYPE) }}}
{{%- elif PROGRAM == "auditd" -%}}
{{{ probe_auditd(KEY, PATH, DEFAULT) }}}
{{%- else -%}}
exit 77
{{%- endif %}}

#!/bin/bash
{{% if MODULE == "pam_faillock.so" -%}}
{{{ scenario_account_packages() }}}

value={{{ '"$' ~ VARIABLE ~ '"' if VARIABLE else VALUE | quote }}}
{{{ probe_faillock(KEY) }}}
{{%- else -%}}
exit 77
{{%- endif %}}

#!/bin/bash
# packages = sudo
{{% set labels = {
    "use_pty": "Always run commands in a pseudo-tty",
    "env_reset": "Reset the environment to a default set of variables",
    "ignore_dot": "Ignore '.' in $PATH",
    "visiblepw": "Allow sudo to prompt for a password even if it would be visible",
    "timestamp_timeout": "Authentication timestamp timeout: ",
    "logfile": "Path to log file: ",
} -%}}

{{% if OPTION not in labels -%}}
echo 'The probe does not know how "sudo -V" shows {{{ OPTION }}}'
exit 77
{{%- else -%}}
settings=$(sudo -V) && [[ $settings == *'Sudoers path'* ]] || exit 2
# shellcheck disable=SC2016
label={{{ labels[OPTION] | quote }}}
shown=$(grep -aF -- "$label" <<<"$settings")
echo "sudo -V shows: ${shown:-nothing for {{{ OPTION }}}}"

{{% set wanted = "$" ~ VARIABLE if VARIABLE else VALUE -%}}
# acceptable ENTRY
{{% if TYPE == "flag" -%}}
acceptable() { [[ $1 == {{{ (("!" if NEGATED else "") ~ OPTION) | quote }}} ]]; }
{{%- elif TYPE == "exact" -%}}
acceptable() { [[ $1 == "{{{ OPTION }}}={{{ wanted }}}" ]]; }
{{%- else -%}}
acceptable() { awk -F= -v limit="{{{ wanted }}}" '{ exit !($2 + 0 >= {{{ MINIMUM }}} && $2 + 0 <= limit + 0) }' <<<"$1"; }
{{%- endif %}}

if [[ ! $shown ]]; then entry='!{{{ OPTION }}}'; else entry={{{ OPTION }}}{{{ "" if TYPE == "flag" else '=${shown#"$label"}' }}}; fi
acceptable "$entry" || exit 1

# "sudo -V" shows only what applies to root, so the other exceptions come from sudo's own parser.
while read -r entry; do
    [[ ! $entry ]] || acceptable "$entry" || { echo "sudoers has the exception $entry" && exit 1; }
done <<<"$(cvtsudoers -f sudoers -d user,host,runas,command -s aliases,privileges /etc/sudoers |
    sed -z 's/\\\n//g; s/"[^"]*"//g' | grep -aoP '(?<= )!?{{{ OPTION }}}\b[^ ,]*')"
{{%- endif %}}

#!/bin/bash
# packages = openssh-server

# Asks sshd, started with the service's arguments, what it would use: globally, and for a few connections.
wanted={{{ "$" ~ VARIABLE if VARIABLE else VALUE | quote }}}
SSHD_OPTS='' OPTIONS='' CRYPTO_POLICY=''
{{%- for path in sshd_environment_files %}}
# shellcheck source=/dev/null
if [[ -f {{{ path | quote }}} ]]; then source {{{ path | quote }}}; fi
{{%- endfor %}}
mkdir -p /run/sshd
compgen -G '/etc/ssh/ssh_host_*_key' >/dev/null || ssh-keygen -A >/dev/null
ask() { xargs /usr/sbin/sshd -T "$@" <<<"$SSHD_OPTS $OPTIONS $CRYPTO_POLICY"; }

{{% if TYPE == "limit" -%}}
acceptable() {
    local given=$1
    {{%- if PREFIX %}}
    # sshd prints a list as it was written. The first entry that fits counts.
    local entry entries
    read -ra entries <<<"$1"
    given=''
    for entry in "${entries[@]}"; do
        if [[ $entry == {{{ PREFIX | quote }}}* || $entry == '*='* ]]; then given=${given:-${entry##*[=:]}}; fi
    done
    given=$(sed 's/s/+/g; s/m/*60+/g; s/h/*3600+/g; s/d/*86400+/g; s/w/*604800+/g; s/+$//' <<<"${given,,}")
    {{%- endif %}}
    [[ $given == [0-9]* ]] && (((given) >= {{{ MINIMUM }}} && (given) <= wanted))
}
{{%- else -%}}
acceptable() { [[ ${1,,} == "${wanted,,}" || $1/$wanted == without-password/prohibit-password ]]; }
{{%- endif %}}

for connection in '' user={root,alice,nobody},host=client,addr={192.0.2.1,127.0.0.1}; do
    settings=$(ask ${connection:+-C "$connection"}) || exit 2
    line=$(grep -iE -m 1 '^({{{ ([PARAMETER] + ALIASES) | join("|") }}}) ' <<<"$settings") || exit 77
    if ! acceptable "${line#* }"; then
        echo "${connection:-globally}: $line"
        exit 1
    fi
done

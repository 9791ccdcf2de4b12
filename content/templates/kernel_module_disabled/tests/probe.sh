#!/bin/bash

# modprobe prints its configuration in the order in which it searches it, with underscores in the names.
module={{{ KERNMODULE | replace("-", "_") }}}
configuration=$(modprobe -c) || exit 2
install='' blacklisted=''
while read -r command name rest; do
    # shellcheck disable=SC2053
    [[ $module == $name ]] || continue
    case $command in
    install) install=${install:-$rest} ;;
    blacklist) if [[ $name == "$module" ]]; then blacklisted=yes; fi ;;
    softdep) echo "modprobe ignores the install command for: softdep $name $rest" && exit 1 ;;
    esac
done <<<"$(grep -aE '^(install|blacklist|softdep) ' <<<"$configuration")"

echo "install command: ${install:-none}; blacklisted: ${blacklisted:-no}"
[[ $blacklisted && $install =~ ^(/usr/bin/|/bin/)?(false|true)[[:blank:]]*(#|$) ]]

#!/bin/bash
# packages = systemd
{{% set kind = sysctl_kind(SYSCTLVAR, SYSCTLVAL) %}}
# Starts from a wrong value, and loads the configuration as a boot does, then line by line as "sysctl --system" does.
loader=/usr/lib/systemd/systemd-sysctl
conf=/proc/sys/net/ipv4/conf
file=/proc/sys/{{{ SYSCTLVAR | replace(".", "/") }}}
files=("$file")
{{%- if kind == "forwarding" %}}
files+=("$conf"/*/forwarding)
{{%- elif kind %}}
for path in "$conf"/*/"${file##*/}"; do [[ $path == */default/* ]] || files+=("$path"); done
{{%- endif %}}

# Only the settings of the network belong to the root, and forwarding takes a capability that it may lack.
writable() { [[ $1 == /proc/sys/net/* ]] && value=$(<"$1") && echo "$value" >"$1"; } 2>/dev/null
if writable "$file"{{{ " && writable $conf/all/forwarding" if kind else "" }}}; then
    root=''
    # They are put back afterwards: forwarding first, as it resets others.
    before=$(grep -H . $conf/all/forwarding $conf/*/{forwarding,*_redirects} "$file")
    trap 'while IFS=: read -r path value; do echo "$value" >"$path"; done <<<"$before" 2>/dev/null' EXIT
    start() { writable $conf/all/forwarding && echo 0 >$conf/all/forwarding; }
    at_boot() { $loader --prefix=/net; }
    by_hand() { { $loader --cat-config && cat /etc/sysctl.conf; } | grep -aE '^\s*-?/?net[./]' | sysctl -q -e -p -; }
else
    # The loaders then run in a chroot whose /proc/sys is a plain folder. There, no setting acts on another.
    root=$(mktemp -d) || exit 77
    trap 'rm -rf "$root"' EXIT
    for program in $loader /usr/sbin/sysctl; do
        { echo "$program" && ldd "$program" | grep -o '/[^ ]*'; } | xargs cp -L --parents -t "$root" || exit 77
    done
    for path in /etc/sysctl.conf{{% for folder in sysctl_dirs %}} {{{ folder }}}/*{{% endfor %}}; do
        if [[ -e $path || -L $path ]]; then mkdir -p "$root${path%/*}" && cat "$path" >"$root$path"; fi
    done
    start() { for path in "${files[@]}"; do mkdir -p "$root${path%/*}"; done; }
    at_boot() { chroot "$root" $loader 2>/dev/null; }
    by_hand() { chroot "$root" /usr/sbin/sysctl --system -q -e >/dev/null; }
fi

for load in at_boot by_hand; do
    start
    for path in "${files[@]}"; do echo 0 >"$root$path"; done
    echo {{{ 0 if SYSCTLVAL else 1 }}} >"$root$file"
    $load || [[ $load == by_hand ]] || exit 2
    for path in "${files[@]}"; do
        read -r value _ <"$root$path"
        echo "$load: $path is $value"
        [[ ' {{{ ([SYSCTLVAL] + STRICTER) | join(" ") }}} ' == *" $(printf %d "$value" || echo invalid) "* ]] || exit 1
    done
done

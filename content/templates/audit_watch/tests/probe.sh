#!/bin/bash
# packages = {{{ audit_package }}}

# auditctl needs the kernel's audit system, so this asks only augenrules which rules it would be given.
joined=/etc/audit/audit.rules
saved=$(mktemp -d)
trap 'rm -f "$joined" "$joined.prev"; cp -a "$saved"/* /etc/audit 2>/dev/null; rm -rf "$saved"' EXIT
cp -a "$joined"* "$saved" 2>/dev/null
augenrules || exit 2
! grep -aqP {{{ audit_cancel_pattern(PATHS) | quote }}} "$joined" || exit 1
{{% for path in PATHS %}}
{{%- for arch in ["b64", "b32"] %}}
grep -aqP {{{ audit_watch_pattern(path, arch) | quote }}} "$joined" || exit 1
{{%- endfor %}}
{{%- endfor %}}

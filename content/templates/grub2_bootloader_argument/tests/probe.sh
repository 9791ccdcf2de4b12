#!/bin/bash

# The last word for the argument wins. To the kernel, "-" and "_" in a name are the same.
is_right() {
    [[ $(tr -s ' \t' '\n' <<<"$1" | sed '/^--$/q' | grep -E '^{{{ grub_name(ARG_NAME) }}}(=|$)' | tail -n 1 | cut -d= -f2-) == {{{ ARG_VALUE | quote if ARG_VALUE else "?*" }}} ]]
}

# grub-mkconfig needs a disk, so the shell reads the defaults as it would have it do.
line=$(sh -ec '
    for file; do if [ -e "$file" ]; then . "$file"; fi; done
    echo "$GRUB_CMDLINE_LINUX $GRUB_CMDLINE_LINUX_DEFAULT"
' sh {{{ grub_defaults_file }}}{{% for folder in grub_defaults_dirs %}} {{{ folder }}}/*.cfg{{% endfor %}}) || exit 2
is_right "$line" || exit 1
{{%- if grub_tool == "update-grub" %}}

[[ -e {{{ grub_menu_file }}} ]] || exit 0
grub-script-check {{{ grub_menu_file }}} || exit 2
while read -r line; do is_right "$line" || exit 1; done < <(grep -E '^\s*linux\s' {{{ grub_menu_file }}})
{{%- endif %}}

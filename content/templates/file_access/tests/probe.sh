#!/bin/bash

# Like the kernel, this judges a link by what it points to.
shopt -s nullglob
for path in {{{ PATHS | join(" ") }}}; do
    [[ -e $path ]] || continue
    wrong=$(find -H "$path" -maxdepth 0 \( -perm /"$(printf %o $((07777 & ~{{{ MODE }}})))" -o ! -uid 0 -o ! -gid 0 ! -group {{{ GROUP }}} \))
    [[ ! $wrong ]] || exit 1
done

#!/bin/bash
{{% if PACKAGE -%}}
# packages = {{{ PACKAGE }}}
{{% endif -%}}
{{% set wrong = {"at_least": "-1", "at_most": "999999"}.get(TYPE, "wrong") %}}
mkdir -p "$(dirname {{{ PATH }}})"
touch {{{ PATH }}}
sed -i '/^\s*{{{ KEY }}}\b/Id' {{{ PATH }}}
echo '{{{ "# " ~ KEY if TYPE == "flag" else KEY ~ (" " if SEPARATOR == "space" else " = ") ~ wrong }}}' >>{{{ PATH }}}

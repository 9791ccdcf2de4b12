#!/bin/bash
{{% if PROGRAM in ["pwquality", "faillock"] -%}}
{{{ scenario_account_packages() }}}
{{% elif PACKAGE -%}}
# packages = {{{ PACKAGE }}}
{{% endif -%}}
{{% set wrong = {"at_least": "1" if "0" in ALSO or MINIMUM > 0 else "0", "at_most": "9999", "mask": "0"}.get(TYPE) or
               {"yes": "no", "ENRICHED": "RAW", "SHA512": "MD5"}.get(VALUE, "wrong") %}}
mkdir -p "$(dirname {{{ PATH }}})"
touch {{{ PATH }}}
sed -i '/^\s*{{{ KEY }}}\b/Id' {{{ PATH }}}
echo '{{{ "# " ~ KEY if TYPE == "flag" else KEY ~ (" " if SEPARATOR == "space" else " = ") ~ wrong }}}' >>{{{ PATH }}}

#!/bin/bash
{{% if PACKAGE -%}}
# packages = {{{ PACKAGE }}}
{{% endif -%}}
{{% set value = VALUE or ("7" if TYPE in ["at_least", "at_most"] else "halt") -%}}
{{% if VARIABLE -%}}
# variables = {{{ VARIABLE }}}={{{ value }}}
{{% endif %}}
mkdir -p "$(dirname {{{ PATH }}})"
touch {{{ PATH }}}
sed -i '/^\s*{{{ KEY }}}\b/Id' {{{ PATH }}}
echo '{{{ KEY }}}{{{ "" if TYPE == "flag" else (" " if SEPARATOR == "space" else " = ") ~ value }}}' >>{{{ PATH }}}

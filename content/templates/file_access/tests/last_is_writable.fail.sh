#!/bin/bash
{{% if PACKAGE -%}}
# packages = {{{ PACKAGE }}}
{{% endif -%}}
{{% for path in PATHS | map("replace", "*", "site") %}}
mkdir -p {{{ path if FOLDERS else path.rsplit("/", 1)[0] }}}
touch {{{ path }}}
chown root:{{{ GROUP }}} {{{ path }}}
chmod {{{ MODE }}} {{{ path }}}
{{% endfor %}}
chmod o+w {{{ PATHS | last }}}

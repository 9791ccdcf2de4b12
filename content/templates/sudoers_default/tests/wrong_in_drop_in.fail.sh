#!/bin/bash
# packages = sudo

echo 'Defaults {{{ OPTION ~ "=999" if TYPE == "at_most" else OPTION if NEGATED else "!" ~ OPTION }}}' >/etc/sudoers.d/local

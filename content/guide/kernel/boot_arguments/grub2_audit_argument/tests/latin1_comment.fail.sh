#!/bin/bash
# packages = grub2-common
# probe = stricter

printf '# caf\xe9\nGRUB_CMDLINE_LINUX="audit=1"\n' >/etc/default/grub

#!/bin/bash
# packages = sudo

echo 'Defaults !use_pty' >/etc/sudoers.d/10-first
printf '# caf\xe9\nDefaults use_pty\n' >/etc/sudoers.d/20-last
chown nobody /etc/sudoers.d/20-last

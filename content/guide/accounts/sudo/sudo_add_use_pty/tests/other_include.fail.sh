#!/bin/bash
# packages = sudo
# remediation = none

echo 'Defaults !use_pty' >/etc/sudoers.local
echo '#include /etc/sudoers.local' >>/etc/sudoers

#!/bin/bash
# packages = sudo
# remediation = declined

echo 'Defaults !use_pty' >/etc/sudoers.local
echo '#include /etc/sudoers.local' >>/etc/sudoers

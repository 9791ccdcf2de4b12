#!/bin/bash
# packages = sudo
# remediation = declined

echo 'Defaults:root, #1000 !use_pty' >/etc/sudoers.d/local
echo 'Defaults use_pty' >>/etc/sudoers

#!/bin/bash
# packages = sudo
# remediation = declined

printf '%s\n' 'Defaults !use_pty' 'Defaults use_pty,' >/etc/sudoers.d/local

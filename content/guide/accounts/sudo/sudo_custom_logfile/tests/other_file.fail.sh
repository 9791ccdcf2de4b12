#!/bin/bash
# packages = sudo
# remediation = declined

echo 'Defaults logfile=/var/log/watched.log' >/etc/sudoers.d/local

#!/bin/bash
# packages = {{{ pwquality_package }}}

echo 'minlen = 20' >/etc/security/pwquality.conf
printf 'password requisite pam_pwquality.so retry=3 \\\n  minlen=8 # minlen=20\n' >/etc/site-stack
ln -s /etc/site-stack /etc/pam.d/site

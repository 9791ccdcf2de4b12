#!/bin/bash
{{{ scenario_account_packages() }}}

mkdir -p /etc/security/pwquality.conf.d
echo '  MinLen=20 # long' >/etc/security/pwquality.conf.d/site.conf
echo 'minlen = 6' >/etc/security/pwquality.conf.d/site.conf.old

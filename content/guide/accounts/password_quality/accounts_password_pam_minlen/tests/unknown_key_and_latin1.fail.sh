#!/bin/bash
{{{ scenario_account_packages() }}}

mkdir -p /etc/security/pwquality.conf.d
echo 'remember = 5' >/etc/security/pwquality.conf.d/site.conf
printf '# caf\xe9\nminlen = 20\n' >/etc/security/pwquality.conf

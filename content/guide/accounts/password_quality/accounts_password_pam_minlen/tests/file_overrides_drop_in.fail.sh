#!/bin/bash
{{{ scenario_account_packages() }}}

mkdir -p /etc/security/pwquality.conf.d
echo 'minlen = 20' >/etc/security/pwquality.conf.d/site.conf
printf 'minlen = 20\nMINLEN 8' >/etc/security/pwquality.conf

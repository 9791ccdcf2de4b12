#!/bin/bash
{{{ scenario_account_packages() }}}
# remediation = declined

printf '%s\n' 'remember = 5' 'minlen = 20' 'dictcheck = 0' >/etc/security/pwquality.conf

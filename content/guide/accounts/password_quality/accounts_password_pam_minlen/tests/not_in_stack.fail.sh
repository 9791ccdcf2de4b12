#!/bin/bash
{{{ scenario_account_packages() }}}
# platform = multi_platform_debian

echo 'minlen = 20' >/etc/security/pwquality.conf
DEBIAN_FRONTEND=noninteractive pam-auth-update --disable pwquality

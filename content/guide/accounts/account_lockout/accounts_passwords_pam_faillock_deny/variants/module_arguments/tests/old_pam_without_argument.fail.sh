#!/bin/bash
{{{ scenario_account_packages() }}}
# platform = multi_platform_debian
# probe = stricter

# Make dpkg report a PAM without faillock.conf.
sed -i '/^Package: libpam-modules$/,/^$/s/^Version: .*/Version: 1.3.1-5/' /var/lib/dpkg/status
rm -f /var/cache/apt/*.bin
{{{ scenario_faillock_stack("# deny=3") }}}

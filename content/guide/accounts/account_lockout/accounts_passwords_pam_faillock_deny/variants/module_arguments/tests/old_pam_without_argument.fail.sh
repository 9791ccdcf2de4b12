#!/bin/bash
# platform = multi_platform_debian

# Make dpkg report a PAM without faillock.conf.
sed -i '/^Package: libpam-modules$/,/^$/s/^Version: .*/Version: 1.3.1-5/' /var/lib/dpkg/status
rm -f /var/cache/apt/*.bin
echo 'deny = 3' >/etc/security/faillock.conf
cat >/etc/pam.d/site <<'END'
auth required pam_faillock.so preauth # deny=3
auth [default=die] pam_faillock.so authfail deny=3
account required pam_faillock.so
END

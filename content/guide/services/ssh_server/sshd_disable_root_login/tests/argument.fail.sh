#!/bin/bash
# packages = openssh-server
# remediation = declined

{{{ scenario_bare_sshd() }}}
echo 'PermitRootLogin no' >> {{{ sshd_main_config_file }}}
echo '{{{ "SSHD_OPTS" if pkg_system == "dpkg" else "OPTIONS" }}}="-o PermitRootLogin=yes"' >> {{{ "/etc/default/ssh" if pkg_system == "dpkg" else "/etc/sysconfig/sshd" }}}

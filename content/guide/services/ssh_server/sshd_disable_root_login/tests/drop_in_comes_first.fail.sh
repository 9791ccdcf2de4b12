#!/bin/bash
# packages = openssh-server

{{{ scenario_bare_sshd() }}}
echo 'PermitRootLogin yes' > {{{ sshd_config_dir }}}/50-site.conf
echo 'PermitRootLogin no' >> {{{ sshd_main_config_file }}}

#!/bin/bash
# packages = openssh-server

{{{ scenario_bare_sshd() }}}
printf '%s\n' 'permitrootlogin=NO' 'PermitRootLogin yes' >> {{{ sshd_main_config_file }}}

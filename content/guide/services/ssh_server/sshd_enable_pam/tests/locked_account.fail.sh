#!/bin/bash
# remediation = declined

{{{ scenario_bare_sshd() }}}
useradd -m former
usermod -L former
install -D /etc/ssh/ssh_host_ed25519_key.pub ~former/.ssh/authorized_keys

#!/bin/bash
# packages = sudo

echo 'Defaults use_pty' >/etc/sudoers.d/10-first
printf 'Defaults use_pty, env_reset, \\\n  ! use_pty\n' >/etc/sudoers.d/9-last

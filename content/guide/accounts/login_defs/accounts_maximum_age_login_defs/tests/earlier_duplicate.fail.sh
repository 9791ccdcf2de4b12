#!/bin/bash
# probe = stricter

printf 'PASS_MAX_DAYS 99999\nPASS_MAX_DAYS 30\n' >/etc/login.defs

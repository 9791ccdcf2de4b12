#!/bin/bash
# remediation = declined
install -m 0666 /dev/null /var/tmp/crontab
ln -sf /var/tmp/crontab /etc/crontab

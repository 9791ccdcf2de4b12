#!/bin/bash
rm -f /etc/crontab

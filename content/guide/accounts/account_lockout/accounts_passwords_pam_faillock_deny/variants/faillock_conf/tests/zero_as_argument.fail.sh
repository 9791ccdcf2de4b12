#!/bin/bash

echo 'auth required pam_faillock.so preauth deny=3 deny=0' >/etc/pam.d/site

#!/bin/bash

mkdir -p /etc/modprobe.d
cat >/etc/modprobe.d/local.conf <<'END'
install snd-* /bin/echo
# The backslash makes the next line part of this comment \
install usb-storage /bin/echo
install usb-storage \
    /bin/false # no drives
blacklist \
    usb_storage
END

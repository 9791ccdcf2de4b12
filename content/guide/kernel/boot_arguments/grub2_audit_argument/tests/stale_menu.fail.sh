#!/bin/bash
# packages = grub2-common
# platform = multi_platform_debian

# The real update-grub writes the menu. Only its probe for disks, which this root lacks, is replaced.
cat >/usr/sbin/grub-probe <<'END'
#!/bin/sh
case "$*" in
*target=device*) echo /dev/null ;;
*target=fs | *"target=fs "*) echo ext2 ;;
esac
END
printf '#!/bin/sh\necho "$1"\n' >/usr/bin/grub-mkrelpath
mkdir -p /boot/grub
echo kernel >/boot/vmlinuz-6.1.0-1-amd64
echo 'GRUB_CMDLINE_LINUX=""' >/etc/default/grub
update-grub
echo 'GRUB_CMDLINE_LINUX="audit=1"' >/etc/default/grub

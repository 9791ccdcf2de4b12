default:
    # In each list, a file hides those of the same name in the folders after it. Fixes write to the first.
    sysctl_dirs: [/etc/sysctl.d, /run/sysctl.d, /usr/local/lib/sysctl.d, /usr/lib/sysctl.d]
    modprobe_dirs:
        - /etc/modprobe.d
        - /run/modprobe.d
{{% if pkg_system == "dpkg" or major_version_ordinal >= 10 %}}
        # Read since kmod 29: see components/kmod.yml. RHEL 8 has kmod 25, RHEL 9 has 28, Debian 12 has 30, RHEL 10 has 31.
        - /usr/local/lib/modprobe.d
{{% endif %}}
        - /usr/lib/modprobe.d
    modprobe_suffixes: [.conf, .alias]

    grub_defaults_file: /etc/default/grub
{{% if pkg_system == "dpkg" %}}
    # What maintains the boot entries: update-grub (in grub_menu_file) or grubby (in grub_entries_dir).
    grub_tool: update-grub
    grub_defaults_dirs: [/etc/default/grub.d]
    grub_menu_file: /boot/grub/grub.cfg
{{% else %}}
    grub_tool: grubby
    grub_defaults_dirs: []
    grub_entries_dir: /boot/loader/entries
    grub_environment_file: /boot/grub2/grubenv
{{% endif %}}

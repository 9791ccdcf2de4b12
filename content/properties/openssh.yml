default:
    sshd_main_config_file: /etc/ssh/sshd_config
    sshd_config_dir: /etc/ssh/sshd_config.d
    # The drop-in that fixes write. sshd keeps the first value that it reads, so the name sorts early.
    sshd_hardening_config_basename: 00-hardening.conf
    # Where fixes write unless a rule says otherwise: drop_in or main.
    sshd_fix_location: drop_in
    # Files outside the drop-in folder that the product's own configuration includes.
    sshd_vendor_includes: []
    # The files from which the service takes sshd's arguments: SSHD_OPTS on Debian, OPTIONS on Red Hat's systems.
    sshd_environment_files: [/etc/default/ssh, /etc/sysconfig/sshd]
    # The units with which an administrator can replace the service's own. Their drop-ins count too.
    sshd_unit_files:
        - /etc/systemd/system/ssh.service
        - /etc/systemd/system/ssh@.service
        - /etc/systemd/system/sshd.service
        - /etc/systemd/system/sshd@.service

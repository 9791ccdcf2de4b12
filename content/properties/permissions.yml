default:
{{% if pkg_system == "dpkg" %}}
    # Helpers such as unix_chkpwd are set-group-ID, and read the password hashes through this group.
    shadow_file_group: shadow
    shadow_file_mode: "0640"
{{% else %}}
    shadow_file_group: root
    shadow_file_mode: "0000"
{{% endif %}}

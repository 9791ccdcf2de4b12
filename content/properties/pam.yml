default:
{{% if pkg_system == "rpm" %}}
    pam_package: pam
    pwquality_package: libpwquality
    # What writes the shared PAM stacks.
    pam_stack_tool: authselect
    # The first version of that package with faillock.conf. RHEL 8.2 backported the file from Linux-PAM 1.4.0.
    pam_faillock_conf_version: 1.3.1-8
{{% else %}}
    pam_package: libpam-modules
    pwquality_package: libpam-pwquality
    pam_stack_tool: pam-auth-update
    pam_faillock_conf_version: 1.4.0
{{% endif %}}

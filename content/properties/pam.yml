# The versions here are those of the changelogs in components/pam.yml, libpwquality.yml and shadow.yml.
default:
{{% if pkg_system == "rpm" %}}
    pam_package: pam
    pwquality_package: libpwquality
    cracklib_dictionary_package: cracklib-dicts
    cracklib_dictionary: /usr/share/cracklib/pw_dict
    # What writes the shared PAM stacks.
    pam_stack_tool: authselect
    # The files of /etc/pam.d through which all services get their modules of a type.
    pam_shared_stacks:
        auth: [system-auth, password-auth]
        password: [system-auth, password-auth]
        session: [postlogin]
    # What the distribution's own services include.
    pam_stock_includes: [system-auth, password-auth, postlogin]
    # The first version of that package with faillock.conf. RHEL 8 has the file from before Linux-PAM 1.4.0.
    pam_faillock_conf_version: 1.3.1-5
{{% else %}}
    pam_package: libpam-modules
    pwquality_package: libpam-pwquality
    cracklib_dictionary_package: cracklib-runtime
    cracklib_dictionary: /var/cache/cracklib/cracklib_dict
    pam_stack_tool: pam-auth-update
    pam_shared_stacks:
        auth: [common-auth]
        password: [common-password]
        session: [common-session]
    pam_stock_includes: [common-auth, common-account, common-password, common-session, common-session-noninteractive]
    pam_faillock_conf_version: 1.4.0
{{% endif %}}
    # Options of pwquality.conf that only some of the product's RPM packages know, with the first that does.
{{% if product == "rhel8" %}}
    pwquality_options_since: {retry: 1.4.2-0, enforce_for_root: 1.4.2-0, local_users_only: 1.4.2-0, usersubstr: 1.4.3-0}
{{% elif product == "rhel10" %}}
    pwquality_options_since: {allowclasses: 1.4.5-13}
{{% else %}}
    pwquality_options_since: {}
{{% endif %}}
    # The hashes stronger than SHA512 that both PAM and the shadow tools have. For any other, the tools use DES.
    stronger_password_hashes: {{{ "[]" if product in ["rhel8", "rhel9"] else "[YESCRYPT]" }}}

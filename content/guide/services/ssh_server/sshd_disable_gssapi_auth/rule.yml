title: Disable GSSAPI Authentication over SSH

description: |-
    Set <tt>GSSAPIAuthentication</tt> to <tt>no</tt>, unless users log in with Kerberos tickets.

rationale: |-
    An authentication method that nobody uses still exposes its code to clients that have not logged in.

severity: medium

warnings:
    - functionality: |-
          Single sign-on with Active Directory or FreeIPA needs this method.

{{{ ocil_sshd_option("GSSAPIAuthentication", "no") }}}

template:
    name: sshd_option
    vars:
        parameter: GSSAPIAuthentication
        value: "no"
        default: "no"

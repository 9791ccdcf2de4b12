title: Disable GSSAPI Authentication over SSH

description: |-
    Set <tt>GSSAPIAuthentication</tt> to <tt>no</tt>, unless users log in with Kerberos tickets.

rationale: |-
    An authentication method that nobody uses still exposes its code to clients that have not logged in.

severity: medium

warnings:
    - lockout: |-
          Single sign-on with Kerberos, as with Active Directory or FreeIPA, stops working.

{{{ ocil_sshd_option("GSSAPIAuthentication", "no") }}}

template:
    name: sshd_option
    vars:
        parameter: GSSAPIAuthentication
        value: "no"
        default: "no"

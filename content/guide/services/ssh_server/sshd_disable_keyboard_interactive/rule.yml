title: Disable Keyboard-Interactive SSH Authentication

description: |-
    Set <tt>KbdInteractiveAuthentication</tt> to <tt>no</tt>. Since OpenSSH 8.7,
    <tt>ChallengeResponseAuthentication</tt> is another name for this option.

rationale: |-
    Through PAM, this method usually asks for the account's password. It so keeps password guessing possible
    even where <tt>PasswordAuthentication</tt> is off.

severity: medium

warnings:
    - functionality: |-
          One-time codes and other second factors that prompt through PAM need this method. Leave the rule out
          where they are in use.

{{{ ocil_sshd_option("KbdInteractiveAuthentication", "no") }}}

template:
    name: sshd_option
    vars:
        parameter: KbdInteractiveAuthentication
        aliases: [ChallengeResponseAuthentication, SKeyAuthentication]
        value: "no"
        default: "yes"

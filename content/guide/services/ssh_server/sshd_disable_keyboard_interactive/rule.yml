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
        value: "no"
        default: "yes"

polymorphism: split
variants:
    - id: challenge_response
      platform: package[openssh-server]<8.7
      title: Disable Challenge-Response SSH Authentication
      description: |-
          Set <tt>ChallengeResponseAuthentication</tt> to <tt>no</tt>. Before OpenSSH 8.7, this option turns
          keyboard-interactive authentication on, whatever <tt>KbdInteractiveAuthentication</tt> says.
      {{{ ocil_sshd_option("ChallengeResponseAuthentication", "no") | indent(6) }}}
      template:
          vars:
              parameter: ChallengeResponseAuthentication
              aliases: [SKeyAuthentication]

    - id: kbd_interactive
      platform: package[openssh-server]>=8.7
      template:
          vars:
              aliases: [ChallengeResponseAuthentication, SKeyAuthentication]

title: Disable Keyboard-Interactive SSH Authentication

description: |-
    Set <tt>KbdInteractiveAuthentication</tt> to <tt>no</tt>. Since OpenSSH 8.7,
    <tt>ChallengeResponseAuthentication</tt> is another name for this option.

rationale: |-
    Through PAM, this method usually asks for the account's password. It so keeps password guessing possible
    even where <tt>PasswordAuthentication</tt> is off.

severity: medium

warnings:
    - lockout: |-
          SSH logins that answer a prompt from PAM stop working: one-time codes, and passwords where
          PasswordAuthentication is off.
    - general: |-
          The fix declines if <tt>AuthenticationMethods</tt> names this method, or if sshd's PAM stack has a
          well-known module for a second factor. It cannot know every such module. Leave the rule out where one
          is in use.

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

    # SKeyAuthentication is an alias only here: the versions just before 8.7 ignore it.
    - id: kbd_interactive
      platform: package[openssh-server]>=8.7
      template:
          vars:
              aliases: [ChallengeResponseAuthentication, SKeyAuthentication]

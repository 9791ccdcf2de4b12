title: Ignore Environment Settings in Users' SSH Files

description: |-
    Set <tt>PermitUserEnvironment</tt> to <tt>no</tt>, so that neither <tt>.ssh/environment</tt> nor an option
    in <tt>authorized_keys</tt> can set a session's environment.

rationale: |-
    With a variable such as <tt>LD_PRELOAD</tt>, a user can run code of their choice in spite of a forced
    command or a restricted shell.

severity: medium

{{{ ocil_sshd_option("PermitUserEnvironment", "no") }}}

template:
    name: sshd_option
    vars:
        parameter: PermitUserEnvironment
        # The case matters: sshd takes "No" for the name of a variable to permit.
        type: path
        value: "no"
        default: "no"

polymorphism: merged
variants:
    - id: one_file
      platform: package[openssh-server]<8.2
      platform_for:
          rhel8: package[openssh-server]<8.0p1-12
      template:
          vars:
              drop_ins: false
              location: main

    - id: drop_in
      platform: package[openssh-server]>=8.2
      platform_for:
          rhel8: package[openssh-server]>=8.0p1-12

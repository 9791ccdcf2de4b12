title: System Settings

description: These rules harden the operating system itself, whatever services it runs.

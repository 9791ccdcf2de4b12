id: baseline
title: Starter Baseline
reference_type: baseline

# A control that names no level is standard. The controls are in the folder beside this file.
levels:
    - id: standard
    - id: strict
      inherits_from: [standard]

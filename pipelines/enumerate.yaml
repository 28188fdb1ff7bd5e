version: 1
description: An exact count from disjoint cubes of solutions, for formulas that have few of them.
stages:
  - use: read
  - use: recover-gates
  - { use: b-plus-e, options: { goal: hashing } }
  - use: enumerate
  - use: check

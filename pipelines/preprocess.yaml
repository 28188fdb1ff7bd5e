version: 1
description: A reduced DIMACS file and its factor, checked, for another counter to count.
stages:
  - use: read
  - use: simplify
  - use: recover-gates
  - use: b-plus-e
  - use: check

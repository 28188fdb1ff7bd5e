version: 1
description: Certifies or refutes the circuit given with --circuit.
stages:
  - use: read
  - use: prove
  - use: check

version: 1
description: The default. Simplifies the formula, counts it by search or by tables, and checks every step.
limitHint:
  types: [mc, pmc]
  text: For a certified approximate count, try --pipeline approx.
stages:
  - use: read
  - use: simplify
  - use: recover-gates
  - use: b-plus-e
  - use: compile
    options: { simplifyAgain: true, tryTables: true }
  - use: check
whenLinear:
  - use: linear
  - use: check

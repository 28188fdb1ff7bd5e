version: 1
description: Compiles the formula as it is, so that the proof and the circuit speak of your own variables.
limitHint:
  types: [mc, pmc]
  text: For a certified approximate count, try --pipeline approx.
stages:
  - use: read
  - use: compile
  - use: check

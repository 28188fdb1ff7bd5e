version: 1
description: The default. Compiles the formula, checks the proof and counts.
limitHint:
  types: [mc, pmc]
  text: For a certified approximate count, try --pipeline approx.
stages:
  - use: read
  - use: compile
  - use: check

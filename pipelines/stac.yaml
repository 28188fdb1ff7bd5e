version: 1
description: An estimate from satisfiability queries alone, without a certificate or a guarantee.
accepts: [mc, pmc]
stages:
  - use: read
  - use: recover-gates
  - { use: b-plus-e, options: { goal: hashing } }
  - use: stac

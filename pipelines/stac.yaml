version: 1
description: An estimate from satisfiability queries alone, without a certificate or a guarantee.
accepts: [mc, pmc]
# An SMT-LIB file goes to Z3 as it is.
stages:
  - { use: read, formats: [dimacs, opb] }
  - { use: recover-gates, formats: [dimacs, opb] }
  - { use: b-plus-e, formats: [dimacs, opb], options: { goal: hashing } }
  - use: stac

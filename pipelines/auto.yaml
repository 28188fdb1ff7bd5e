version: 1
description: An exact count if one can be had, and otherwise a certified estimate.
stages:
  - use: read
  # It would blur the gates of an encoded sum, from which hashing finds its support.
  - { use: simplify, formats: [dimacs, smtlib] }
  - use: recover-gates
whenLinear:
  - use: linear
  - use: check
alternatives:
  - name: exact
    stages:
      - use: b-plus-e
      - { use: compile, options: { simplifyAgain: true, tryTables: true } }
      - use: check
  - name: approx
    accepts: [mc, pmc]
    after: 4
    stages:
      - { use: b-plus-e, options: { goal: hashing, pilot: true } }
      - { use: random-bits, options: { rounding: true } }
      - use: approxmc
      - use: check
  - name: bounded
    accepts: [wmc, pwmc]
    after: 4
    stages:
      - use: b-plus-e
      - { use: tables, options: { bounded: true } }
      - use: check
  # On fewer cores, `exact` and its checker do about as well alone.
  - name: cubes
    after: 10
    leastJobs: 4
    stages:
      - use: b-plus-e
      - use: split
      - use: fan-out
        options:
          pipeline: exact
          patience: 60
          again: { split.workers: 1, split.cubesPerWorker: 8 }
      - use: add-cubes
      - use: check

version: 1
description: Splits the formula into cubes, certifies each as a job here or on Slurm, and checks that they add up.
stages:
  - use: read
  - use: simplify
  - use: recover-gates
  - use: b-plus-e
  - use: split
  - use: fan-out
    options:
      pipeline: exact
      patience: 60
      again: { split.workers: 1, split.cubesPerWorker: 8 }
  - use: add-cubes
  - use: check

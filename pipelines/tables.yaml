version: 1
description: Counts by variable elimination alone, which exact chooses by itself where it seems quicker.
stages:
  - use: read
  - use: simplify
  - use: recover-gates
  - use: b-plus-e
  - use: tables
  - use: check

version: 1
description: An installed D4 compiles; the proof of its circuit is generated and checked.
stages:
  - use: read
  - use: d4
  - use: prove
  - use: check

version: 1
description: Compiles without the projection, forgets the hidden variables and compiles again. Exact, but uncertified.
stages:
  - use: read
  - use: show-all
  - use: compile
  - { use: forget, inputs: { formula: read.formula } }
  - { use: compile, name: recompile }
  - use: count

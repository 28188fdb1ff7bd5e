version: 1
description: As direct, and the formally verified cake_scpog checks the proof too.
stages:
  - use: read
  - use: compile
  - use: check
  - use: cake-scpog

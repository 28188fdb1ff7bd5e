version: 1
description: Counts a plain formula with a MICE trace as its certificate, which sharptrace_checker can check too.
accepts: [mc]
stages:
  - use: read
  - use: compile
  - use: mice
  - use: check

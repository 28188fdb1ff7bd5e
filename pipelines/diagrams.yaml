version: 1
description: An exact count of linear constraints by algebraic decision diagrams, certified if one sweep finds it.
stages:
  - use: diagrams
  - use: check

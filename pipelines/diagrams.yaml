version: 1
description: An exact count of linear constraints by algebraic decision diagrams, without a certificate.
stages:
  - use: diagrams

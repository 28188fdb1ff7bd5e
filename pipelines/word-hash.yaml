version: 1
description: An estimate for an SMT-LIB file by word-level hashing on Z3, without a certificate or a guarantee.
stages:
  - use: word-hash

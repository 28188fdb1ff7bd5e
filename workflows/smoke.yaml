# A first campaign, on the shipped examples. It needs nothing but Deno:
#   deno task campaign workflows/smoke.yaml --out smoke-results
version: 1
name: Smoke test
corpus: ../testdata
instances:
  - { file: example.cnf, expected: 18 }
  - { file: weighted.cnf, expected: 13/25 }
  - { file: projected.cnf, expected: 3 }
  - { file: projected-weighted.cnf, expected: 9639/10000 }
tools:
  exact: { pipeline: exact }
  direct: { pipeline: direct }
limits: { seconds: 60 }

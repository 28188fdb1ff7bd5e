# Every pipeline that counts a CNF formula, to show which to choose. `d4` needs D4 on PATH.
#   deno task campaign workflows/pipelines.yaml --corpus FOLDER --out pipelines-results
version: 1
name: All pipelines
instances: [competition/*.cnf, features/*.cnf, hashing/*.cnf]
expected: expected.tsv
limits: { seconds: 10, memory: 4G }
jobs: 1
keep: 0
tools:
  exact: { pipeline: exact }
  direct: { pipeline: direct }
  cubes: { pipeline: cubes }
  d4: { pipeline: d4 }
  forget: { pipeline: forget }
  enumerate: { pipeline: enumerate }
  approx: { pipeline: approx }
  stac: { pipeline: stac }
  diagrams: { pipeline: diagrams }
  mice: { pipeline: mice }

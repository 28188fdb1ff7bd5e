# Approximate counting beside ApproxMC, which must be on PATH:
#   deno task campaign workflows/hashing.yaml --corpus FOLDER --out hashing-results
version: 1
name: Approximate counting
instances: [hashing/*.cnf]
expected: expected.tsv
limits: { seconds: 20, memory: 16G }
jobs: 1
keep: 0
seeds: [1]
tools:
  approx: { pipeline: approx, epsilon: 0.8, delta: 0.2 }
  approxmc-plain:
    command: [approxmc, --arjun, "0", --epsilon, "0.8", --delta, "0.2", --seed, "{seed}", "{instance}"]
    answer: ^s mc (\d+)
    epsilon: 0.8
  approxmc:
    command: [approxmc, --epsilon, "0.8", --delta, "0.2", --seed, "{seed}", "{instance}"]
    answer: ^s mc (\d+)
    epsilon: 0.8

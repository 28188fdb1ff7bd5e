# The instances on which exact turns to tables, beside Ganak, which must be on PATH:
#   deno task campaign workflows/tables.yaml --corpus FOLDER --out tables-results
version: 1
name: Counting by tables
instances:
  - narrow/mc2022_track1_{089,118,166}.cnf.gz
  - narrow/mc2024_track1_029.cnf.gz
  - hard/mc2022_track1_{075,099,110,123,137}.cnf.gz
  - hard/mc2022_track2_051.cnf.gz
  - classic/comm_p05_p_t5.cnf.gz
expected: expected.tsv
limits: { seconds: 60, memory: 8G }
jobs: 1
keep: 0
tools:
  exact: { pipeline: exact }
  # As its authors entered it in the short track of the 2026 competition. It has to be told that a problem is weighted.
  ganak:
    programs: [ganak]
    command:
      - sh
      - -c
      - |
          if gzip -dc "$1" | grep -q '^c p weight'; then mode=7; else mode=0; fi
          exec ganak --mode $mode --maxcache 6000 --arjuncmsmult 0.1 --arjunoraclemult 0.1 --arjunbackwmaxc 50 \
            --tditers 50 --tdsteps 30000 --arjunextendmaxconfl 3000 "$1"
      - ganak
      - "{instance}"

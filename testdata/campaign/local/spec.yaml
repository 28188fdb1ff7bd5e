version: 1
instances: [{ file: or.cnf, expected: 3 }]
tools:
  absent: { command: [./counter, "{instance}"] }
limits: { seconds: 5 }

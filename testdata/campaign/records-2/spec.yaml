instances: [doubtful.cnf]
tools:
  direct: { pipeline: direct }
  five: { command: [./five, "{instance}"] }
limits: { seconds: 20 }
keep: 0

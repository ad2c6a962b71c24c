format: 2
provisions:
  10.5.1(f)(iv): {evidence: legible, summary: Each participant's Capacity Credits are published.}

  10.5.1(vC):
    summary: Balancing Support Contract energy is published once its month is settled.
    evidence: legible

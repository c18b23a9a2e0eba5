version: 1
known:
- requirement: usp.turn.starts-first
  reason: Failing on 2026-12-20. Say here why that is accepted.

# yaml-language-server: $schema=../schemas/scenario.schema.json
scenarios:
  - name: notes when and how the backup ended
    at: 2026-01-06 01:10
    steps:
      - eoj: BACKUP 0004
      - expect: { variables: { ENDED.BACKUP: 20260106 01:10:00 0004 } }

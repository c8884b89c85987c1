# yaml-language-server: $schema=../schemas/scenario.schema.json
scenarios:
  - name: closes on Friday when the month ends on a Saturday, and only once
    at: 2026-01-28 08:00
    steps:
      - until: 2026-01-30 22:29
      - forbid: { command: START MONTHEND* }
      - until: '22:30'
      - expect: { command: 'START MONTHEND,MONTH=202601' }
      - rule: MONTHEND
      - until: 2026-02-03 08:00
      - forbid: { command: START MONTHEND* }

  - name: closes a day early when the last day is a holiday
    at: 2026-12-30 22:00
    steps:
      - until: '22:30'
      - only: { command: 'START MONTHEND,MONTH=202612' }

  - name: raises an alarm and allows another try when the job does not start
    at: 2026-01-30 22:00
    responses:
      - { to: START MONTHEND*, times: 1, code: 8 }
    steps:
      - until: '22:30'
      - expect: { wto: MON001E * 202601 * }
      - rule: MONTHEND
      - only: { command: START MONTHEND* }

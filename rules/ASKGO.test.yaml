# yaml-language-server: $schema=../schemas/scenario.schema.json
scenarios:
  - name: the table answers the backup's request
    steps:
      - rule: ASKGO BKP010D MOUNT THE BACKUP SET
      - only: [{ wtor: BKP010D MOUNT THE BACKUP SET AND REPLY GO OR CANCEL }, { reply: GO }]

  - name: withdraws another request after an hour
    steps:
      - rule: ASKGO PAY001D CHECK THE TOTALS
      - wait: 1h
      - expect: { wto: WDG001E * PAY001D *, times: 4 }
      - wait: 1h
      - forbid: { wto: WDG001E * }

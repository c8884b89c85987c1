# yaml-language-server: $schema=../schemas/scenario.schema.json
scenarios:
  - name: raises alarms until the request is answered
    steps:
      - message: '*08 IEC507D E 0A41,BK0131,BACKUP'
      - wait: 25m
      - expect:
          - { wto: WDG001E REPLY 08 * 5 MINUTES* IEC507D *, at: '08:05:00' }
          - { wto: WDG001E REPLY 08 * 20 MINUTES*, at: '08:20:00' }
      - message: IEE600I REPLY TO 08 IS;U
      - wait: 2h
      - forbid: { wto: WDG001E * }

  - name: is quiet about a request that the table answers
    steps:
      - message: '*07 BKP010D MOUNT THE BACKUP SET AND REPLY GO OR CANCEL'
      - wait: 1h
      - expect: { reply: GO, id: '07' }
      - forbid: { wto: WDG001E * }

  - name: is not started by other messages
    steps:
      - message: IEF196I ALLOCATED
      - forbid: { rule: WATCHDOG }

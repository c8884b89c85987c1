# yaml-language-server: $schema=../schemas/scenario.schema.json
state: IPL
responses:
  - { to: START JES2, after: 5s, events: { message: $HASP492 JES2 HAS STARTED } }
  - { to: START VTAM, after: 5s, events: { message: IST020I VTAM IS READY } }
  - { to: START TCPIP, after: 5s, events: { message: EZB6473I TCPIP IS READY } }
  - { to: START DB2, after: 30s, events: { message: DSN9022I DB2 IS READY } }
  - { to: START CICS, after: 30s, events: { message: DFHSI1517 CICS IS READY } }
  - { to: START WEB, after: 5s, events: { message: WEB001I WEB IS READY } }

scenarios:
  - name: starts each service when the one before is ready
    steps:
      - wait: 5m
      - only:
          - command: START JES2
          - command: START VTAM
          - command: START TCPIP
          - { command: START DB2, at: '08:00:15' }
          - { command: START CICS, at: '08:00:45' }
          - { command: START WEB, at: '08:01:15' }
          - wto: STR001I *
      - expect: { state: NORMAL }

  - name: asks the operator about a service that abends, and tries again
    responses:
      - { to: START DB2, times: 1, after: 10s, events: { eoj: DB2 S0C4 } }
    steps:
      - wait: 1m
      - expect: { wtor: 'STR002D DB2 IS NOT UP: IT ENDED WITH S0C4*' }
      - forbid: { command: START CICS }
      - reply: retry
      - wait: 2m
      - expect: [{ command: START DB2 }, { command: START CICS }, { wto: STR001I * }]

  - name: starts nothing more once the operator cancels
    responses:
      - to: START CICS
    replies:
      - { to: STR002D CICS * NOT READY IN 120 SECONDS*, reply: CANCEL }
    forbid: { command: START WEB }
    steps:
      - wait: 4m
      - expect: [{ wto: 'STR003E * CICS WEB' }, { state: IPL }]

  - name: leaves TCPIP alone when VTAM is recycled later
    state: NORMAL
    steps:
      - message: IST020I VTAM IS READY
      - expect: nothing

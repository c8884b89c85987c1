# yaml-language-server: $schema=../schemas/scenario.schema.json
scenarios:
  - name: does not start a service that is up
    up: WEB
    steps:
      - rule: STARTUP WEB
      - only: { wto: STR001I * }

  - name: takes the start of a service that has no ready message of its own
    responses:
      - { to: START TSO, events: { message: IEF403I TSO - STARTED } }
    steps:
      - rule: STARTUP TSO
      - only: [{ command: START TSO }, { wto: STR001I * }]

  - name: says so when START is rejected
    responses:
      - { to: START WEB, code: 8 }
    steps:
      - rule: STARTUP WEB
      - expect: { wtor: STR002D WEB * START WAS REJECTED* }

# yaml-language-server: $schema=../schemas/scenario.schema.json
at: 2026-01-05 23:30

scenarios:
  - name: is quiet when the backup ended well before midnight
    steps:
      - eoj: BACKUP 0004
      - until: '02:01'
      - expect: nothing

  - name: reports a backup that is still running
    up: BACKUP
    steps:
      - until: '02:00'
      - only: { wto: LAT001E BACKUP WAS DUE BY 02:00 AND IS STILL RUNNING }

  - name: does not count last night's backup
    variables: { ENDED.BACKUP: 20260105 01:10:00 0000 }
    steps:
      - until: '02:00'
      - only: { wto: LAT001E BACKUP * HAS NOT RUN }

  - name: reports an abend
    steps:
      - eoj: BACKUP SB37
      - until: '02:00'
      - only: { wto: LAT001E BACKUP * FAILED WITH SB37 }

  - name: reports a high code
    steps:
      - eoj: BACKUP 0012
      - until: '02:00'
      - only: { wto: LAT001E BACKUP * CODE 0012 }

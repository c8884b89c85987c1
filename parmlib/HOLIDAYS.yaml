# yaml-language-server: $schema=../schemas/HOLIDAYS.schema.json
#
# Add a country's with `xdi holidays US`, or a calendar's with `xdi holidays company.ics`.

holidays:
  - { date: '****/01/01', name: New Year's Day }
  - { date: '****/12/25', name: Christmas Day }
  - { date: '****/12/31', name: Year-end closing day }

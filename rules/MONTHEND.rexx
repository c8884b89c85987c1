/* REXX: started every evening. Starts the job MONTHEND on the last     */
/* working day, and once a month however often it is run.               */
today = date('S')
if today \= zjcal('LAST') then exit 0

month = left(today, 6)
before = zjvar('MONTHEND.STARTED', month)
if before = month then exit 0

if zjcmd('START MONTHEND,MONTH='month) \= 0 then do
  call zjvar 'MONTHEND.STARTED', before             /* allow another try */
  call zjwto 'MON001E THE MONTH-END JOB FOR' month 'DID NOT START'
  exit 8
end

/* REXX: LATEJOB job hours                                              */
/* Started by a TOD entry at a job's deadline. Raises an alarm unless   */
/* the job ended with a code of 4 or less within the last hours.        */
parse upper arg job hours .
parse value zjvar('ENDED.'job) with day clock cc .

isRecent = 0
if day \= '' then do
  parse var clock hh ':' mm ':' .
  age = (date('B') - date('B', day, 'S')) * 1440 + time('M') - (hh * 60 + mm)
  isRecent = age <= hours * 60
end

select
  when zjstate(job) = 'UP' then fault = 'IS STILL RUNNING'
  when \isRecent then fault = 'HAS NOT RUN'
  when cc = '?' then exit 0                    /* the log gives no code */
  when \datatype(cc, 'W') then fault = 'FAILED WITH' cc
  when cc > 4 then fault = 'ENDED WITH CODE' cc
  otherwise exit 0
end
call zjwto 'LAT001E' job 'WAS DUE BY' left(time(), 5) 'AND' fault
exit 4

/* REXX: STARTUP service...                                             */
/* Starts the services in order, each when the one before is ready.     */
/* If one fails, the operator decides.                                  */
parse upper arg services

do while services \= ''
  parse var services service rest
  fault = bringup(service)
  answer = 'SKIP'
  if fault \= '' then answer = ask(service 'IS NOT UP:' fault)
  if answer = 'CANCEL' then do
    call zjwto 'STR003E START-UP CANCELLED; NOT STARTED:' space(services)
    exit 8
  end
  if answer = 'SKIP' then services = rest
end
call zjwto 'STR001I START-UP IS COMPLETE'         /* ends the IPL state */
exit 0

ask: procedure
  do until wordpos(answer, 'RETRY SKIP CANCEL') > 0
    parse upper value zjwtor('STR002D' arg(1)'. REPLY RETRY, SKIP OR CANCEL'),
      with answer .
  end
  return answer

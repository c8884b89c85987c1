trace !n
address system 'exit 1'
say rc trace()
trace scan
if 1 then say 'not run'

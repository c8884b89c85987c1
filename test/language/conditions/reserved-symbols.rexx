say .rc .rs .sigl .result .mn symbol('.rc') .other
call five
say .sigl .result symbol('.result') value('.result') '.RESULT'
call nothing
say .result
address system 'exit 3'
rc = 'mine'
call show
trace off
'nosuch'
say .rc .rs
signal on syntax
say 1 / 0
syntax: interpret 'say .mn .sigl + 0'
exit
five: return 5
nothing: return
show: procedure
  say .rc .rs rc
  return

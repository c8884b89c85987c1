/* EXEC, %member and OUTTRAP */
trace off
'PROFILE PREFIX(ANN)'
'ALLOC F(SYSEXEC) DA(MY.EXEC) NEW DSORG(PO)'
call member 'GREET', "parse source . how .; say how '['arg(1)']' sysvar('SYSNEST') sysvar('SYSICMD'); exit 7"
call member 'QUIET', "call msg 'off'; queue 'from' outtrap(); 'FREE F(NONE)'"
call member 'NOISY', "'FREE F(NONE)'; call charout , 'unended'"
call member 'TWICE', 'return 2 * arg(1)'
'%greet Mixed  Case'; say rc
'greet'
"EXEC 'ANN.MY.EXEC(GREET)' 'it''s' EXEC"
"EX MY(GREET)"
"EXEC greet 'by member name'"
'EXEC MY(NOBODY)'; say rc
say twice(21)
'ALLOC DA(OTHER) NEW DSNTYPE(LIBRARY)'
call lineout 'datasets/ANN.OTHER/TWICE', 'return arg(1) arg(1)'
'ALTLIB ACT APPL(EXEC) DA(OTHER)'; say rc twice(21)
'ALTLIB DEACT APPL(EXEC)'; say rc twice(21)

say outtrap() outtrap('line.') outtrap()
'%greet one'
'%quiet'
'%noisy'
say outtrap('OFF') msg() line.0 line.trapped line.con
do i = 1 to line.0
  say i line.i
end
pull; say 'pulled' queued()

call outtrap 'x', 2, 'NOCONCAT', 1
'LISTDS MY.EXEC'
say x0 xtrapped xskipped xmax x1
'%greet'
say x0 xtrapped
exit

member:
  call lineout 'datasets/ANN.MY.EXEC/'arg(1), arg(2)
  return

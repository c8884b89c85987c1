/* What raises NOTREADY, and the state that it leaves */
call on notready
call lineout 'one.txt', 'only'
call show linein('one.txt')
x = linein('one.txt')
x = linein('one.txt', 9)
x = charin('one.txt', 99)
x = linein('missing.txt')
x = lines('missing.txt')
x = linein('.')
x = linein('nul' || '00'x)
say lineout('no/such/folder.txt', 'lost')
say charout('no/such/folder.txt', 'lost')
call stream 'one.txt', 'c', 'open read'
say lineout('one.txt', 'refused')

signal on notready name done
do forever
  call show linein('one.txt')
end
done: say 'ended at' condition('D') 'in line' sigl
exit

show: say 'read' arg(1); return
notready: say 'line' sigl stream(condition('D'), 'D'); return

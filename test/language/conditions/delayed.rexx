/* A trap is delayed from the first time that a clause raises its condition. */
call on notready
x = linein('first') linein('second')
say 'after'
exit
notready: say condition('D') condition('S') sigl
return

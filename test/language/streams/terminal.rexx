/* The default streams and their names */
say lines() linein() charin(, , 3) linein('stdin') linein('<stdin>')
parse linein last
say last lines() chars() '['linein()']' stream('stdin')
call charout , 'no line end, '
call lineout , 'then one'
call lineout 'STDOUT', 'STDOUT'
call lineout '<stdout>', '<stdout>'
call lineout '/dev/stdout', '/dev/stdout'
call lineout 'stderr:', 'on standard error'
say lineout() stream('stdout', 'c', 'query streamtype')
say linein(, 1)

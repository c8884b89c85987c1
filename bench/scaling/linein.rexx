/* REXX: LINEOUT, then LINEIN. */
parse arg n
call time 'R'
file = 'lines'n'.txt'
call stream file, 'C', 'OPEN WRITE REPLACE'
do i = 1 to n; call lineout file, 'line' i; end
call lineout file
do i = 1 while lines(file) > 0; if linein(file) \== 'line' i then exit 1; end
say time('E')

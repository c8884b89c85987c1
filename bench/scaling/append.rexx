/* REXX: appends to a long string. */
parse arg n
call time 'R'
s = ''
do i = 1 to n; s = s || right(i, 8); if length(s) \= i * 8 then exit 1; end
if right(s, 8) \= n then exit 1
say time('E')

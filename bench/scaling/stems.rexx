/* REXX: numbered and named compound variables. */
parse arg n
call time 'R'
do i = 1 to n; a.i = i; key = 'K'i; b.key = i; end
do i = 1 to n; key = 'K'a.i; if b.key \= i then exit 1; end
say time('E')

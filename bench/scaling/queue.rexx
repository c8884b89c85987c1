/* REXX: QUEUE and PULL. */
parse arg n
call time 'R'
do i = 1 to n; queue 'line' i; end
do i = 1 to n; pull . k; if k \= i then exit 1; end
say time('E')

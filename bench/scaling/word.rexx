/* REXX: WORD(s, i) along a long string. */
parse arg n
s = copies('one two ', n / 2)
call time 'R'
do i = 1 to words(s); if word(s, i) == '' then exit 1; end
say time('E')

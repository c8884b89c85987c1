/* ADDRESS SYSTEM */
trace off
address system
'echo to the terminal; exit 3'
say 'rc' rc
do i = 1 to 3
  call lineout 'shared.txt', 'line' i
end
'cat shared.txt; echo added >> shared.txt'
call lineout 'shared.txt', 'last'
say lines('shared.txt', 'C') linein('shared.txt', 4) linein('shared.txt')

in.0 = 3; in.1 = 'pear'; in.2 = 'apple '; in.3 = ''
address system 'LC_ALL=C sort; printf oops >&2' with input stem in. output stem out. error stem err.
say out.0 '['out.1'] ['out.2'] ['out.3']' err.0 err.1
address system 'echo first' with output stream 'log.txt'
address system 'echo second' with output append stream 'log.txt'
address system 'tr a-z A-Z' with input stream 'log.txt'
'echo a >FIFO'
'echo b | rxqueue /lifo'
pull one; pull two; say one two

call value 'GREETING', 'héllo', 'ENVIRONMENT'
'echo "$GREETING"'
address command 'echo $GREETING "two  blanks"; exit'
address command 'no-such-program'
say 'rc' rc
'kill -TERM $$'
say 'rc' rc
'echo' '00'x
say 'rc' rc
call outtrap 'trapped.'
'echo caught'
call outtrap 'off'
say trapped.0 trapped.1

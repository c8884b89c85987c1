/* EXECIO DISKW */
"ALLOC F(OUT) PATH('out.txt')"
a.1 = 'one  '; a.2 = ''; a.3 = 3; a.0 = 3
'EXECIO 4 DISKW OUT (STEM a. FINIS'; call show 'a count writes empty and unset variables'
'EXECIO * DISKW OUT (STEM a. FINIS'; call show '* stops at an empty one'
a.2 = 'two'; a.0 = 1
'EXECIO * DISKW OUT (STEM a. FINIS'; call show '* stops at an unset one'
queue 'x'; queue ''; queue 'y'
'EXECIO' queued() 'DISKW OUT (FINIS'; call show 'a count from the stack'
'EXECIO * DISKR OUT (STEM copy. FINIS'
'EXECIO * DISKW OUT (STEM copy. FINIS'; call show 'empty records survive a copy'
queue 'x'; queue ''; queue 'y'
'EXECIO * DISKW OUT'; call show '* from the stack, leaving' queued()
'EXECIO * DISKR OUT'; say 'still open for output:' rc
'EXECIO 1 DISKW OUT (FINIS'; call show 'a second write goes on'
'EXECIO 0 DISKW OUT (FINIS'; call show 'no OPEN, no change'
'EXECIO 0 DISKW OUT (OPEN FINIS'; call show 'OPEN empties it'

call charout 'out.txt', 'no line end'
call charout 'out.txt'
"ALLOC F(OUT) PATH('out.txt') MOD REUSE"
'EXECIO 1 DISKW OUT (STEM a. FINIS'; call show 'MOD'
"ALLOC F(OUT) PATH('out.txt') RECFM(F,B) LRECL(4) REUSE"
'EXECIO 1 DISKW OUT (STEM a. FINIS'; call show 'blanks past LRECL'
push 'too long'
'EXECIO 1 DISKW OUT (FINIS'; call show 'text past LRECL'
endless. = 0
'EXECIO * DISKW OUT (STEM endless. FINIS'; call show 'a stem with a default'
'ALLOC F(PRINT) SYSOUT(A)'
'EXECIO 2 DISKW PRINT (STEM a. FINIS'
"ALLOC F(PRINT) PATH('/dev/stdout') REUSE"
'EXECIO 1 DISKW PRINT (STEM a. FINIS'
exit

show:
  say arg(1)':' rc translate(charin('out.txt', 1, chars('out.txt')), '|', '0a'x)
  call stream 'out.txt', 'c', 'close'
  return

/* EXECIO DISKR */
do i = 1 to 6
  call lineout 'in.txt', word('one two . four five six', i) || copies(' ', i = 2)
end
"ALLOC F(IN) PATH('in.txt') SHR"
'EXECIO 2 DISKR IN (STEM a.'; say rc a.0 '['a.1'] ['a.2']'
'EXECIO 1 DISKR IN (SKIP';    say rc queued()
'execio 5 diskr in (stem B )'; say rc b0 b1 b3
'EXECIO 1 DISKR IN (STEM a.'; say rc a.0
'EXECIO * DISKR IN (STEM a.'; say rc a.0
'EXECIO 2 DISKR IN 4 (LIFO';  pull x; pull y; say rc x y
'EXECIO * DISKR IN 5(FINIS';  pull x; pull y; say rc x y
'EXECIO 0 DISKR IN 6 (OPEN';  say rc queued()
'EXECIO 1 DISKR IN';          pull x; say rc x
'EXECIO 1 DISKR IN 99 (STEM a. FINIS'; say rc a.0
'EXECIO 0 DISKR IN (FINIS';   say rc

say 'concatenation'
call lineout 'empty.txt'
call charout 'more.txt', 'seven'
"ALLOC F(ALL) PATH('more.txt' 'empty.txt', 'in.txt')"
'EXECIO * DISKR ALL (STEM a. FINIS'; say rc a.0 a.1 a.2 a.7
'ALLOC F(NONE) DUMMY'
'EXECIO * DISKR NONE (STEM a. FINIS'; say rc a.0

say 'faults'
'EXECIO * DISKR NOSUCH'; say rc
'EXECIO some DISKR IN'; say rc
'EXECIO * DISKX IN'; say rc
'EXECIO * DISKR'; say rc
'EXECIO * DISKR IN STEM a.'; say rc
'EXECIO * DISKR IN (STEM'; say rc
'EXECIO * DISKR IN (LIFO SKIP'; say rc
'EXECIO * DISKW IN (LIFO'; say rc

/* REXX: EXECIO of a whole stem, then a record at a time. */
parse arg n
do i = 1 to n; out.i = 'record' i; end
call time 'R'
"ALLOC F(DATA) PATH('records"n".txt') PATHOPTS(ORDWR,OCREAT)"
'EXECIO' n 'DISKW DATA (STEM OUT. FINIS'
'EXECIO * DISKR DATA (STEM IN. FINIS'
if in.0 \= n then exit 1
do i = 1 to n; 'EXECIO 1 DISKR DATA'; parse pull record; if record \== in.i then exit 1; end
say time('E')

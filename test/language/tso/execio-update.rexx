/* EXECIO DISKRU */
call charout 'data.txt', 'one' || '0d0a'x || 'two' || '0a'x || 'three' || '0a'x || 'four'
call charout 'data.txt'
"ALLOC F(DATA) PATH('data.txt') OLD"
'EXECIO 1 DISKRU DATA (LIFO'; pull line; push line 'grew'
'EXECIO 1 DISKW DATA'
push 'again'
'EXECIO 1 DISKW DATA'; say 'the same record twice:' rc
'EXECIO 1 DISKRU DATA 3 (STEM r.'; r.1 = '3'
'EXECIO 2 DISKW DATA (STEM r.'; say 'two at once:' rc
'EXECIO 1 DISKW DATA (STEM r.'
'EXECIO 0 DISKW DATA (FINIS'; call show
'EXECIO 1 DISKRU DATA 4 (STEM r.'; r.1 = '4'
'EXECIO 1 DISKW DATA (STEM r.'
'EXECIO 1 DISKRU DATA 1 (STEM r.'; r.1 = ''
'EXECIO 1 DISKW DATA (STEM r. FINIS'; call show
'EXECIO 1 DISKR DATA (SKIP'
'EXECIO 1 DISKRU DATA'; say 'open for input:' rc
exit

show:
  say rc translate(charin('data.txt', 1, chars('data.txt')), '<|', '0d0a'x)
  call stream 'data.txt', 'c', 'close'
  return

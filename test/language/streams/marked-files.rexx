/* LINEIN and EXECIO read the same lines however a file was saved; CHARIN gives its bytes */
call try 'clean', 'c3a9 0a 0a 6220 0a'x
call try 'crlf', 'c3a9 0d0a 0d0a 6220 0d0a'x
call try 'unended', 'c3a9 0a 0a 6220'x
call try 'bom', 'efbbbf c3a9 0a 0a 6220 0a'x
call try 'utf16le', 'fffe e900 0d000a00 0d000a00 62002000 0d000a00'x
call try 'utf16be', 'feff 00e9 000a 000a 00620020 000a'x
call try 'halves', 'fffe 050a 0001 0a00'x
call try 'only-bom', 'efbbbf'x
exit

try: procedure
  parse arg f, bytes
  call charout f, bytes
  seen = lines(f, 'C')
  do while lines(f)
    seen = seen '['linein(f)']'
  end
  "ALLOC F(IN) PATH('"f"') REUSE"
  'EXECIO * DISKR IN (STEM r. FINIS'
  records = r.0
  do i = 1 to r.0
    records = records '['r.i']'
  end
  say left(f, 8) seen (records == seen) (charin(f, 1, length(bytes)) == bytes)
  return

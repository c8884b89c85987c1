/* The stack commands and SUBCOM, which ADDRESS MVS has too */
trace off
address mvs
queue 'a'
'QBUF'; b = rc; 'QELEM'; e = rc; 'QSTACK'; say b e rc
'MAKEBUF'; say rc
queue 'b'; queue 'c'
'makebuf'; push 'd'
'QBUF'; b = rc; 'QELEM'; say b rc queued()
'DROPBUF'; 'QELEM'; say rc queued()
'DROPBUF 5'; say rc
'DROPBUF x'; say rc
'NEWSTACK'; 'QSTACK'; s = rc; 'QBUF'; say s rc queued()
queue 'hidden'
'DELSTACK'; say rc queued()
'DROPBUF 1'; say rc queued()
'DROPBUF 0'; say rc queued()
do i = 1 to 4
  'SUBCOM' word('tso SYSTEM ISPEXEC NOWHERE', i); say rc
end
'ALLOC F(A) DUMMY'; say rc

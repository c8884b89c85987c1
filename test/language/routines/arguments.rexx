call show
call show 1, , 3
call show , 2,,
 4
say twice(twice(2)) + twice(3) * twice(4) 'a' twice(1) 'b'
x = 1; say x + bump() + x
call bump; say result
call nothing; say symbol('RESULT')
say length('abc') 'LENGTH'('abc')
numeric digits 5; call widen; say digits() address() 2 / 3
call last; say 'the end of the file returns'
exit
show: parse arg p, q, r; say arg() '['p']['q']['r']' arg(1, 'E') arg(2, 'O') sigl; return
twice: return arg(1) * 2
bump: x = x + 10; return x
nothing: return
length: return 'own'
widen: numeric digits 12; address mvs; say digits() address() 2 / 3; return
last: nop

/* Character input and output are exact to the byte */
f = 'bytes.bin'
all = xrange('00'x, 'ff'x) || '0d0a'x
say charout(f, all) chars(f) (charin(f, 1, 258) == all) chars(f)
say c2x(charin(f, 66)) c2x(charin(f)) c2x(charin(f, , 2))
say charout(f, 'xy', 67) charout(f, 'z') charin(f, 66, 5) stream(f, 'c', 'query size')
say 'short read:' length(charin(f, 257, 10))
call stream f, 'c', 'close'

g = 'mixed.txt'
call charout g, 'abc'
call lineout g, 'def'
call charout g, 'crlf' || '0d0a'x || 'last'
say charin(g, , 2) linein(g) linein(g) lines(g) linein(g) lines(g)

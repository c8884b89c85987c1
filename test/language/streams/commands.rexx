/* STREAM commands */
f = 'commands.txt'
say stream(f, 'c', 'open read') stream(f)
say stream(f, 'c', 'open write replace') lineout(f, 'abcdef') lineout(f, 'ghi') stream(f, 'c', 'flush')
say stream(f, 'c', 'query size') stream(f, 'c', 'query streamtype') stream(f, 'c', 'close')
say (stream(f, 'c', 'query exists') == qualify(f))
say stream(f, 'c', 'open write append') lineout(f, 'jkl') stream(f, 'c', 'query size')
say stream(f, 'c', 'OPEN  Read') linein(f) stream(f, 'c', 'query position read') stream(f, 'c', 'query position read line')
say stream(f, 'c', 'seek =2 read char') charin(f) stream(f, 'c', 'seek +1 read char') charin(f)
say stream(f, 'c', 'seek -3 read char') charin(f)
say stream(f, 'c', 'seek 2 read line') linein(f) stream(f, 'c', 'seek <1 read line') linein(f)
say stream(f, 'c', 'open both replace') stream(f, 'c', 'query size')
say translate(stream(f, 'c', 'query timestamp'), '9999999999', '0123456789')
say translate(stream(f, 'c', 'query datetime'), '9999999999', '0123456789')

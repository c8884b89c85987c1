/* Line input and output, positions and states */
f = 'lines.txt'
say stream(f) '['stream(f, 'c', 'query exists')']'
say lineout(f, 'one') lineout(f, '') lineout(f, 'three  ') lineout(f, 4) stream(f)
say lines(f) lines(f, 'C') chars(f) stream(f, 'c', 'query size')
do while lines(f) > 0
  say '['linein(f)']' lines(f, 'C')
end
say '['linein(f)']' stream(f) lines(f) stream(f)
say linein(f, 3) stream(f)
say '['linein(f, 1, 0)']' linein(f)
say 'appended:' lineout(f) lineout(f, 'five') linein(f, 5)
say 'closed:' lineout(f) stream(f) linein(f)
say 'a positioned line ends the file:' lineout(f, 'TWO', 2) lineout(f) lines(f, 'C') linein(f, 2)
do i = 1 to 3
  call lineout f, 'row' i, i
end
call lineout f
say lines(f, 'C') linein(f, 3) linein(f, 1)
call lineout 'made.txt'
say 'created empty:' stream('made.txt', 'c', 'query size')

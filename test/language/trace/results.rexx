trace r
a = 1 + 2
do i = 1 to 2
  if i = 1 then call f a,
     'b'
end
parse value 'x y z' with p . q
interpret 'a = a * 2'
trace i
s.a = -length(s.i) || 1
trace l
call f
trace c
address mvs 'newstack'
trace n
say trace('A') trace()
exit
f: procedure
  return arg()

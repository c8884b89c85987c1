/* REXX: the everyday language, run by the build so that the code cache holds it. */
parse arg first rest
signal on novalue
count. = 0
do i = 1 to 3 while i < 4
  parse upper value 'job ab'i 'rc=04' with . name 'RC=' code +2
  select
    when code > 4 | name == '' then leave
    when abbrev(name, 'AB') & \(i = 2) then count.name.i = count.name.i + 1.5 * i / 2
    otherwise call note left(name, 2), substr(strip(name), 2)
  end
end
interpret 'total =' words('a b') '// 2'
if total \= 0 then exit 1; else say word(translate(space(rest 'done')), 1) length(first) pos('a', 'b')
exit

note: procedure expose count.
  queue right(arg(1), 3) || arg(2)
  pull .
  return queued()

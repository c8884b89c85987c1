/* Each line prints the error that its string raises. */
call try 'if 2 then nop'
call try 'select; when "x" then nop; end'
call try 'do while 2; end'
call try 'do until ""; end'
call try 'say 2 & 1'
call try 'say 1 | 2'
call try 'say 0 & 2'
call try 'say \2'
call try 'select; when 0 then nop; end'
call try 'do -1; end'
call try 'do 1.5; end'
call try 'do i = 1 for "x"; end'
call try 'do i = "x"; end'
call try 'do i = 1 to "x"; end'
call try 'do i = 1 by "x"; end'
call try 'leave'
call try 'iterate'
call try 'do i = 1; leave j; end'
call try 'do i = 1; iterate j; end'
call try 'signal nowhere'
call try 'call nowhere'
call try 'say silent()'
call try 'procedure'
call try 'here: nop'
call try 'numeric digits 0'
call try 'numeric fuzz 9'
call try 'numeric form value "x"'
call try 'trace value "z"'
call try 'n = -1; parse value "a" with +(n) x'
call try 'list = "a 3b"; drop (list)'
call try 'say left()'
call try 'say left(, 1)'
call try 'say length(1, 2)'
call try 'say left("a", -1)'
call try 'call value "a b", 1'
call try 'say sourceline(999)'
call try 'say (1'
call try 's = "x"; do forever; s = s || s; end'
call try 'code = "interpret code"; interpret code'
exit

try: procedure
  signal on syntax
  interpret arg(1)
  say 'no error:' arg(1)
  return
syntax:
  say left(condition('E'), 5) arg(1)
  return
silent: return

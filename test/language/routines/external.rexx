call write 'double.rexx', 'parse source . how .; say how digits() symbol("X"); queue "left"; call inner; inner: exit arg() arg(1) x'
call write 'twice.rexx', 'return arg(1) * 2'
call write 'faulty.rexx', 'return 1 / 0'
x = 'mine'; numeric digits 20
call double 4; say result
say twice(twice(3)) double()
pull line; say line queued()
signal on syntax
say faulty()
syntax: say rc sigl
exit
write: call lineout arg(1), arg(2); call lineout arg(1); return

trace off
call on error; call on failure name 'failed'
address system 'exit 3'
say 'after' rc
address nowhere 'x'
call off failure
address nowhere 'a failure is an error when only that is trapped'
call on notready name ended
say '['linein('no such file')']' 'is said before the handler runs'
say '['condition()']'
signal on novalue
k.tail = 1; say k.tail 'a tail raises no NOVALUE'
say k.1
novalue: say condition('C') condition('D') condition('I') condition('S') sigl
signal on lostdigits
say 1234567891 + 0
lostdigits: say condition('C') condition('D') sigl
call guarded
say 'a trap that a routine sets ends with it'
signal on syntax name missing
say 1 + 'x'
guarded: signal on syntax name caught; say 1 / 0
caught: say rc sigl errortext(rc); return
error: say 'error' rc condition('D') condition('I') condition('S') sigl; return 'ignored'
failed: say 'failure' rc condition('C'); return
ended: say condition('C') condition('D') sigl; return

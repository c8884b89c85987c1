/* Strings that differ only in their literals share compiled code; each must still use its own. */
do i = 1 to 3
  interpret 'say' i '+ 0.'i '"text' i'"' "'"i"'"
  interpret 'parse value "abcdef" with' i 'x +'i 'y; say x y'
  interpret 'do j =' i 'to 1 by -'i'; say "j" j; end'
  interpret 'say a.'i '/*' i '*/ 1E+'i '''3'i'''x'
  interpret 'say "it""s' i'"' 0 || i
  interpret 'v'i '=' i '* 2; numeric digits' 3 + i
  say value('V'i) 2 / 3
  k = i * 1111
  interpret 'm.'k '= v'i'; do n'k '= 1 to 2; end; w'k'. = n'k'; drop n'k'; say m.'k 'w'k'.i n'k
  interpret 'do n'k '= 1 to 3; leave n'k'; end; say n'k 'u'k'.i'
end
interpret 'signal "L1"'
l1: say 'label one' sigl
interpret 'call l2 1; say result; do 2; interpret "say l2(7)"; end; signal l3; say "skipped"'
l2: interpret 'return arg(1) + 1'
l3: say 'done'

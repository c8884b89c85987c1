do i = 1 to 3; call charout , i' '; end; say i
do i = 3 to 1; say 'never'; end; say i
do i = ' 1.0' to 2 by 0.5; call charout , i' '; end; say i
step = -2; do i = 5 to 0 by step for 2; call charout , i' '; end; say i
last = 3; do i = 1 to last; last = 1; end; say 'the limit is read once:' i
do i = 1 to 10; i = i * 3; end; say 'the body may change the counter:' i
i = 5; do i = 1 to i; end; say 'TO is read before the counter is set:' i
do i = 1 until i = 2; end; say 'UNTIL comes before the step:' i
do i = 1 while i < 3; end; say 'WHILE comes after it:' i
do 2.0; say 'twice'; end
do 0; say 'never'; end
k = 1; do a.k = 1 to 2; say a.1; end
do i = 999999998 for 3; say i; end
do outer = 1 to 3
  do inner = 1 to 3
    if inner = 2 then iterate outer
    if outer = 3 then leave outer
    say outer inner
  end inner
end outer
do i = 1 to 2
  numeric digits 3 + (i = 2) * 6
  say 1000 + i
end
n = 0; do forever; n = n + 1; if n = 100000 then leave; end; say n
do i = 0.50 to 1.0 by 0.25; call charout , i' '; end; say i
do i = 00.5 to 0.00 by -0.5; call charout , i' '; end; say i
do i = 0.00 by 0.000001 for 2; call charout , i' '; end; say i
numeric digits 3
do i = 1234.5 by 1000.5 for 2; call charout , i' '; end; say i

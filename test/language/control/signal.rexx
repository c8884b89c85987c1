n = 0
again: n = n + 1
if n < 3 then signal again
say n sigl
target = 'third'
signal value target
say 'skipped'
third: say 'third' sigl
do i = 1 to 3
  do j = 1 to 3
    if j = 2 then signal out
  end
end
out: say i j
out: say 'a second label of that name is only passed'
do i = 1 to 2
  within: say 'falling into a label is harmless' i
end
signal within

a = 1; b = 2; i = 3; s.3 = 'three'; s.4 = 'four'; list = 'b t.'; t. = 0
call simple; say a b symbol('NEW') fresh
call element; say s.3 s.4 s.5
call listed; say b t.9
list = 'a'; call listed; say a b
call stemless; say symbol('s.3') symbol('s.4')
call value 'made' || 'up', 'outer'; list = 'made' || 'up'; call deep 3; say value('made' || 'up')
exit
simple: procedure expose a fresh
  a = a + 10; b = 'own'; new = 1
  call inner
  return
inner: procedure expose fresh; fresh = 'set two levels down'; return
element: procedure expose i s.i
  say s.3 s.4
  s. = 'all'; s.5 = 'own'
  return
listed: procedure expose (list)
  a = 'A set'; b = 'B set'; t.9 = 9
  return
stemless: procedure expose s.; drop s.; return
deep: procedure expose (list)
  if arg(1) > 0 then call deep arg(1) - 1
  else call value list, value(list) 'and inner'
  return

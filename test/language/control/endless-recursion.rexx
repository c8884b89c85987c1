say depth(10000)
call endless
depth: procedure
  if arg(1) = 0 then return 0
  return 1 + depth(arg(1) - 1)
endless: call endless

trace r; a = 2
if a = 1 then nop
else if a = 2 then do
  select
    when a = 1 then nop
    otherwise b = 'x' || '1b'x
  end
end
else nop
say 'done'

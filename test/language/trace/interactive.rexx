trace ?r
a = 1
a = a + 1
say a
say 'untraced' a

say address(); address system; say address(); address; say address()
address value 'SYS' || 'TEM'
in.0 = 2; in.1 = 'b'; in.2 = 'a'
address system 'sort' with input stem in. output stem out.
say out.0 out.1 out.2
address system 'echo c; echo d >&2' with output append stem out. error stem err.
say out.0 out.3 err.0 err.1
address system 'echo 1; echo 2' with output lifo ''
address system 'cat' with input fifo '' output stream 'both.txt'
say queued() linein('both.txt') linein('both.txt')
address system with output stem kept.
'echo every command now'
say kept.1 '|' address('O')
in.0 = 'many'
address system 'cat' with input stem in.

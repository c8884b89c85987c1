a.1.2 = 'split'; x = '1.2'; i = 1; j = 2
say a.x a.i.j
x = 'p.q.r'; a.x = 'dotted'; p = 'p'; rest = 'q.r'; say a.p.rest
b.7 = 'seven'; k = '7'; m = '07'; n = 7.0; say b.k b.m b.n b.07
k = -1; b.k = 'minus'; k = '-1'; say b.k
k = ''; b.k = 'empty'; say b.k b. b..
c. = 'default'; c.1 = 'one'; drop c.2; say c.1 c.2 c.3 c. c.4.5
c. = 'again'; say c.1 c.2
drop c.; say c.1 c.
do i = 2000 to 1 by -1; d.i = i; end
do i = 0 to 29; k = 2 ** i; d.k = -k; end
sum = 0; do i = 1 to 2000; sum = sum + d.i; end; say sum d.536870912 d.2001
e.1.1 = 1; e.1.2 = 2; drop e.1.1; say e.1.1 e.1.2; drop e.1.2; e.1.3 = 3; say e.1.2 e.1.3
k = '__proto__'; f.k = 'safe'; say f.k; k = 'constructor'; say f.k
k = 'lower'; g.k = 1; say symbol('g.k') symbol('g.lower') value('g.k')
u = 'Mixed'; g.u = 'tail'; upper u g.k; say u

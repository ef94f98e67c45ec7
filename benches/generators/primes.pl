% forall/2: counts primes by trial division, so most of its loops end within a few rounds.
prime(N) :- Root is truncate(sqrt(N)), forall(between(2, Root, D), N mod D =\= 0).

primes(1, C, C) :- !.
primes(N, C0, C) :- ( prime(N) -> C1 is C0 + 1 ; C1 = C0 ), M is N - 1, primes(M, C1, C).

bench(R) :- primes(200000, 0, R).

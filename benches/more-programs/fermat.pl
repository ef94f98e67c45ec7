% Counts the odd numbers above 2^61 that pass Fermat's test. Nearly every product leaves 64 bits.
power(_, 0, _, P, P) :- !.
power(B, E, M, P0, P) :-
    ( E /\ 1 =:= 1 -> P1 is P0 * B mod M ; P1 = P0 ),
    B1 is B * B mod M, E1 is E >> 1, power(B1, E1, M, P1, P).

primes(0, C, C) :- !.
primes(K, C0, C) :-
    N is 2305843009213693951 + 2 * K, E is N - 1, power(3, E, N, 1, P),
    ( P =:= 1 -> C1 is C0 + 1 ; C1 = C0 ), K1 is K - 1, primes(K1, C1, C).

bench(R) :- primes(10000, 0, R).

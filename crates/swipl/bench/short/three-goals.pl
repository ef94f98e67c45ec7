% Prolog calls a predicate of three goals a million times.
mix(X, Y) :- A is X * 3, B is A + 1, Y is B mod 7.

bench(R) :- forall(between(1, 1000000, N), mix(N, _)), mix(5, R).

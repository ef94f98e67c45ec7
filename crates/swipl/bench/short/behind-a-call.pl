% The predicate that is handed over only starts a loop, of three rounds.
factorial(N, F) :- factorial(N, 1, F).

factorial(0, F, F) :- !.
factorial(N, F0, F) :- F1 is F0 * N, M is N - 1, factorial(M, F1, F).

bench(R) :- forall(between(1, 1000000, _), factorial(3, _)), factorial(3, R).

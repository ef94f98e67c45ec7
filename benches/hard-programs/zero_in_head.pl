% Recursion on floats, with 0.0 in a head.
ways(1.0, 1.0) :- !.
ways(0.0, 1.0) :- !.
ways(N, W) :- N > 1, A is N - 1, B is N - 2, ways(A, X), ways(B, Y), W is X + Y.

bench(R) :- ways(30.0, R).

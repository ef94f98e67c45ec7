% Sums cube roots by Newton's method: short loops on floats that end by a tolerance.
root(A, X, R) :-
    Y is (2.0 * X + A / (X * X)) / 3.0,
    ( abs(Y - X) < 1.0e-9 -> R = Y ; root(A, Y, R) ).

roots(0, S, S) :- !.
roots(N, S0, S) :- A is float(N), root(A, A, R), S1 is S0 + R, M is N - 1, roots(M, S1, S).

bench(R) :- roots(60000, 0.0, S), R is truncate(S * 1000.0).

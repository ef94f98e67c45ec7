% The same with floats and a division, so that each call must look at three of Prolog's flags.
newton(0, _, X, X) :- !.
newton(K, A, X0, X) :- X1 is (X0 + A / X0) / 2, J is K - 1, newton(J, A, X1, X).

bench(R) :- forall(between(1, 1000000, N), newton(3, N, 1.5, _)), newton(3, 2, 1.5, R).

% The worst length: the loop ends just after the unit has taken it over.
sum(0, S, S) :- !.
sum(K, S0, S) :- S1 is S0 + K, J is K - 1, sum(J, S1, S).

bench(R) :- forall(between(1, 1000000, N), sum(16, N, _)), sum(16, 0, R).

% Prolog calls a loop of sixteen rounds a million times.
sum(0, S, S) :- !.
sum(K, S0, S) :- S1 is S0 + K, J is K - 1, sum(J, S1, S).

bench(R) :- numlist(1, 1000000, Ns), forall(member(N, Ns), sum(16, N, _)), sum(16, 0, R).

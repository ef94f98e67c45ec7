% Clauses that overlap, and a later goal that fails back into them: the sums of subsets of cubes.
cube_sum(0, 0).
cube_sum(N, S) :- N > 0, M is N - 1, cube_sum(M, S).
cube_sum(N, S) :- N > 0, M is N - 1, cube_sum(M, S0), S is S0 + N * N * N.

bench(R) :- cube_sum(20, R), R > 44000, !.

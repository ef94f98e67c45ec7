% The clauses for edges.tsv.

three(1).
three(2).
three(3).

mixed(1).
mixed(2.5).
mixed(-4).

% A cut is local to a condition, a negation, and the goal of a library predicate.
in_condition(X) :- ( three(X), !, X > 1 -> true ; X = 0 ).
in_condition(9).
in_soft_condition(X, Y) :- ( three(X), !, three(Y) *-> true ; X = 0, Y = 0 ).
in_soft_condition(9, 9).
in_negation(X) :- three(X), \+ ( three(Y), !, Y > 1 ).
in_once(X) :- three(X), once(( three(_), ! )).
in_forall(X) :- three(X), forall(( three(Y), ! ), ( three(Z), !, Z =:= Y )).
in_fold(X, S) :- three(X), aggregate_all(sum(Y), ( three(Y), Y >= X, ! ), S).

% But not to a branch.
in_branch(X, Y) :- three(X), ( X > 1, ! ; true ), three(Y), Y < 3.
in_branch(9, 9).
in_soft_branch(X) :- ( three(X) *-> X > 1, ! ; X = 0 ).
in_soft_branch(9).

% The branches leave different numbers of choice points for the cut to drop.
uneven(N, X) :- three(X), once(( ( N > 0 -> three(A), three(B), A + B > 4 ; true ), three(_) )).

% A table with clauses for any key among its rows, and keys that are equal but not identical.
row(1, 1).
row(2, 2).
row(1, 3).
row(1.0, 4).
row(0.0, 5).
row(-0.0, 6).
row(100000000000000000000, 7).
row(K, 8) :- K > 1.
row(3, 9).
row(2, 10).
row(2.5, 11).
row(1, 12) :- !.
row(1, 13).
row(-1, 14).
row(_, 15).

% An error in a later clause comes after the earlier one's answer.
late(N, 1) :- N >= 0.
late(N, 2) :- 1 // N > 0, N < 0.

:- module(lookup, [main/0]).
:- use_module(library(wamalu)).
:- wamalu_all.
p(0, 0) :- !.
p(N, R) :- N < 0, !, last([1, 2, N], R).
p(N, R) :- M is N - 1, p(M, R).
main :- p(100, _), p(100, _), assertz(user:last(_, 99)), p(-3, X), print(X), nl.

% Optimised code blames its own predicate.
:- set_prolog_flag(optimise, true).
:- use_module(library(wamalu)).
:- wamalu_all.
p(N, R) :- M is N - 1, X is 100 // N, p(M, S), R is S + X.
main :- catch(p(50, _), error(Formal, context(Culprit, _)), ( print(Formal-Culprit), nl )).

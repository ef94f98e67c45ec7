% Optimised code blames its own predicate.
:- set_prolog_flag(optimise, true).
:- use_module(library(wamalu)).
:- wamalu_all.
p(100, 0) :- !.
p(N, R) :- M is N - 1, X is 100 // N, p(M, S), R is S + X.
show(Goal) :- catch(Goal, error(Formal, context(Culprit, _)), ( print(Formal-Culprit), nl )).
main :- p(150, _), show(p(50, _)), show(p(a, _)), show(p(_, _)).

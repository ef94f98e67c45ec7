:- use_module(library(wamalu)).
:- wamalu_all.
p(9, X, X) :- !.
p(N, X, S) :- M is N + 1, Y is X * 3r2, p(M, Y, T), S is T + X.
main :- p(0, 1, _), set_prolog_flag(stack_limit, 10 000 000), catch(p(10, 1, _), error(E, _), (functor(E, Name, _), print(Name), nl)).

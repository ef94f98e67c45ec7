:- use_module(library(wamalu)).
:- wamalu(p(+,+,-)).
% An odd N misses the first clause, and each frame keeps a longer number.
p(0, X, X) :- !.
p(N, X, S) :- M is N - 2, Y is X * 2, p(M, Y, T), S is T + X.
main :- p(8, 1, _), set_prolog_flag(stack_limit, 10 000 000), catch(p(7, 1, _), error(E, _), (functor(E, Name, _), print(Name), nl)).

% To SWI-Prolog 9.0.4, the flag means nothing.
:- use_module(library(wamalu)).
:- wamalu_all.
p(0, X, Y) :- !, Y is X mod 1000.
p(N, X, Y) :- M is N - 1, Z is X * X, p(M, Z, Y).
main :-
    p(16, 3, _),
    set_prolog_flag(max_integer_size, 1000),
    catch(( p(16, 3, Y), print(Y) ), error(_, _), print(error)), nl.

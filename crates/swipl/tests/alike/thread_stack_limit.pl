:- use_module(library(wamalu)).
:- wamalu_all.
sum(0, 0) :- !.
sum(N, S) :- M is N - 1, sum(M, T), S is T + N.
main :-
    sum(1000, _),
    thread_create(sum(3000000, _), Thread, [stack_limit(1 000 000)]),
    thread_join(Thread, exception(error(Formal, _))),
    functor(Formal, Name, _), print(Name), nl.

:- use_module(library(wamalu)).
:- wamalu_all.
before(X) :- once(between(1, 3, X)).
:- before(_).
:- redefine_system_predicate(once(_)).
meanwhile(X) :- once(between(1, 3, X)).
:- true.
once(Goal) :- call(Goal).
after(X) :- once(between(1, 3, X)).
:- redefine_system_predicate(_ \= _).
A \= B :- A =\= B.
unequal(X) :- between(1, 3, X), X \= 2.0.
other:(inherits(X) :- once(between(1, 3, X))).
main :-
    forall(member(Name, [before, meanwhile, after, unequal, other:inherits]),
           ( findall(X, call(Name, X), Xs), print(Xs), nl )).

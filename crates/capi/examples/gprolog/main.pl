% GNU Prolog with the unit. docs/c-api.md says how to build it.

:- foreign(start_unit).
:- foreign(big_is(term, term)).
:- foreign(add_text(+string)).
:- foreign(new_procedure(+string, +integer, -integer)).
:- foreign(run_in_unit(+integer, term, term), [choice_size(1)]).
:- foreign(print_report).

:- dynamic(procedure/2).

% Gives the unit the clauses of a public predicate, and of those that it calls.
hand_over(Name/Arity) :-
    functor(Head, Name, Arity),
    (   procedure(Head, _)
    ->  true
    ;   new_procedure(Name, Arity, Procedure),
        assertz(procedure(Head, Procedure)),
        forall(clause(Head, Body), add_clause(Head, Body))
    ).

add_clause(Head, Body) :-
    format_to_atom(Text, '~k .', [(Head :- Body)]),
    add_text(Text),
    forall(callee(Body, Callee), hand_over(Callee)).

% Any part of a body that could be a call of the program's.
callee(Term, Name/Arity) :- callable(Term), functor(Term, Name, Arity), current_predicate(Name/Arity).
callee(Term, Callee) :- compound(Term), Term =.. [_|Parts], member(Part, Parts), callee(Part, Callee).

% As call/1, for a predicate that has been handed over.
offer(Goal) :-
    procedure(Goal, Procedure),
    run_in_unit(Procedure, Goal, Skip),
    ( var(Skip) -> true ; rerun(Goal, skip(Skip)) ).

rerun(Goal, Count) :-
    call(Goal),
    arg(1, Count, Left),
    ( Left =:= 0 -> true ; Fewer is Left - 1, setarg(1, Count, Fewer, false), fail ).

% ---- A program ----

:- public([fib/2, share/2]).

fib(0, 0).
fib(1, 1).
fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, FA), fib(B, FB), F is FA + FB.

share(N, S) :- between(0, N, K), S is 12 // (N - K).

show(Goal, Value) :-
    forall(catch(Goal, error(Formal, _), Value = Formal), ( writeq(Value), nl )).

main :-
    start_unit,
    show(big_is(A, 2 ^ 100), A),
    show(( big_is(B, 3 ^ 50), big_is(C, B // 3 ^ 48) ), C),
    show(big_is(D, 1 + foo), D),
    show(big_is(E, decimal(1)), E),
    hand_over(fib/2),
    hand_over(share/2),
    show(offer(fib(30, F)), F),
    show(offer(fib(1 + 1, G)), G),
    show(offer(share(3, H)), H),
    forall(between(1, 2000, _), once(offer(share(9, _)))),
    flush_output,
    print_report.

:- initialization(main).

% Every function that the unit takes answers as Prolog's own does, under each arithmetic flag.

:- module(agreement_tests, []).
:- use_module(library(plunit)).
:- use_module(library(wamalu)).
:- include('programs.inc').

setting(iso, false).
setting(iso, true).
setting(prefer_rationals, true).
setting(max_rational_size, 8).
setting(float_overflow, infinity).
setting(float_zero_div, infinity).
setting(float_undefined, nan).
setting(float_underflow, error).
setting(float_rounding, to_positive).

% Prolog's own powm/3 loses its errors, or aborts, on other kinds.
operand('powm/3', X) :- !, member(X, [0, 1, -2, 7]).
operand(_, X) :- member(E, [0, 1, -2, 7, 0.0, -2.5, 0.1, 1.0e-308, 1.0e308, 2r3, inf, nan]), X is E.

% The manual lists these.
prolog_is_wrong('//2', [X, Y]) :- rational(X), Y =:= inf.
prolog_is_wrong(Name, [X, Y]) :- memberchk(Name, ['min/2', 'max/2']), X =:= inf, Y =:= inf.
prolog_is_wrong('erfc/1', [X]) :- X > 0.5, X < 30.
prolog_is_wrong('lgamma/1', [-2.5]).
prolog_is_wrong('rationalize/1', [1.0e-308]).

% Prolog would keep a predicate this light, or the first rounds of a loop.
definition(Head, (Head :- count_down(20), Goal)) :-
    (   current_arithmetic_function(Function),
        functor(Function, Name, Arity),
        \+ memberchk(Name, [random, random_float, cputime, roundtoward]),
        Function =.. [Name|Operands],
        Goal = (Result is Function)
    ;   member(Name, [=:=, =\=, <, >, =<, >=, =]),
        Arity = 2,
        Operands = [_, _],
        Test =.. [Name|Operands],
        Goal = ( Test -> Result = 1 ; Result = 0 )
    ),
    format(atom(Predicate), "~w/~d", [Name, Arity]),
    Head =.. [Predicate, Result|Operands].

difference(Head, Flag=Value, Expected, Found) :-
    definition(Head, _),
    functor(Head, Name, Arity),
    assertion(wamalu_status(handed_over:Name/Arity, unit(_))),
    Head =.. [_, _|Operands],
    maplist(operand(Name), Operands),
    \+ prolog_is_wrong(Name, Operands),
    setting(Flag, Value),
    with_flag(Flag, Value, ( outcome(alone:Head, Expected), outcome(handed_over:Head, Found) )),
    Expected \=@= Found.

:- begin_tests(agreement).

test(every_function_under_every_flag, Differences == []) :-
    findall(Clause, definition(_, Clause), Own),
    Clauses = [(count_down(0) :- !), (count_down(N) :- M is N - 1, count_down(M))|Own],
    load_program(alone, Clauses),
    load_program(handed_over, [(:- wamalu_all)|Clauses]),
    inferences(handed_over:'+/2'(_, 1, 2), Count),
    assertion(Count < 15),
    findall(Head-Setting-Expected-Found, difference(Head, Setting, Expected, Found), Differences).

:- end_tests(agreement).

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

% Some versions round these in their own way, or get them wrong.
edge(Function) :-
    member(Function, [ (2^53 + 1) / 7, 7^40 / 3^35, -(2^53 + 1) / 2^62, integer(2.0 ** 63), round(2.0 ** 63),
                       -1 >> 10^30, 10 << -(2^63), getbit(-1, 10^30), rationalize(0.49999999999999994),
                       max(0, nan), \ (2^63 - 1), lcm(-1, 2^62), float_fractional_part(5r2),
                       2r3 * 3 / 4, rational(1) / 9, (4 rdiv 2) ^ -1
                     ]).

% Prolog would keep a predicate this light.
definition(Head, (Head :- count_down(20), Goal)) :-
    (   current_arithmetic_function(Function),
        functor(Function, Name, Arity),
        Name \== roundtoward,
        wamalu_foreign:is_evaluable(Name, Arity),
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
    setting(Flag, Value),
    with_flag(Flag, Value, ( outcome(alone:Head, Expected), outcome(handed_over:Head, Found) )),
    Expected \=@= Found.

:- begin_tests(agreement).

test(every_function_under_every_flag, Differences == []) :-
    findall(Clause, definition(_, Clause), Own),
    Clauses = [(count_down(0) :- !), (count_down(N) :- M is N - 1, count_down(M))|Own],
    load_program(alone, Clauses),
    load_program(handed_over, [(:- wamalu_all)|Clauses]),
    keep_in_unit(handed_over),
    findall(Head-Setting-Expected-Found, difference(Head, Setting, Expected, Found), Differences),
    calls_in_unit(handed_over, Calls),
    assertion(Calls > 5000).
test(edges, [forall(edge(Function)), Found == Expected]) :-
    gensym(edge, Module),
    load_program(Module, [(:- wamalu_all), (p(X) :- between(1, 1, _), X is Function)]),
    wamalu_status(Module:p/1, unit(_)),
    catch(Module:p(Found), error(Found, _), true),
    catch(Expected is Function, error(Expected, _), true).

:- end_tests(agreement).

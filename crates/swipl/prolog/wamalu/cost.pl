:- module(wamalu_cost, [is_too_short/2]).
:- set_module(base(system)).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [member/2]).
:- use_module(bodies).

/** <module> Predicates that cannot repay a call into the unit, and need no measuring */

% Optimised Prolog does about this many goals and operations in the time of that call.
break_even(24).

%!  is_too_short(+Clauses, +Indicator) is semidet.
%
%   True of a table of facts, and of a predicate with little work. A loop
%   spends any allowance.

is_too_short(Clauses, Indicator) :-
    \+ ( body(Clauses, Indicator, Body), Body \== true ),
    !.
is_too_short(Clauses, Indicator) :-
    break_even(Allowance),
    spend(Clauses, Indicator, Allowance, _).

spend(Clauses, Work, Before, After) :-
    Before > 0,
    Work \== between/3,
    Left is Before - 1,
    findall(Part, part(Clauses, Work, Part), Parts),
    foldl(spend(Clauses), Parts, Left, After).

part(Clauses, Indicator, Part) :-
    body(Clauses, Indicator, Body),
    body_goal(Body, Goal),
    (   goal_function(Goal, _)
    *-> Part = operation
    ;   functor(Goal, Name, Arity),
        Part = Name/Arity
    ).

body(Clauses, Name/Arity, Body) :-
    functor(Head, Name, Arity),
    member((Head :- Body), Clauses).

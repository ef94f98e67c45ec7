:- module(wamalu_cost, [is_too_short/2]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(bodies).

/** <module> Whether a predicate can repay the call into the unit */

% Optimised Prolog does about this many operations in the time of that call.
break_even(24).

%!  is_too_short(+Clauses, +Indicator) is semidet.
%
%   True if the predicate has no loop, and so little work that Prolog does it
%   sooner. A loop spends any allowance.

is_too_short(Clauses, Indicator) :-
    break_even(Allowance),
    spend(Clauses, Indicator, Allowance, _).

spend(Clauses, Work, Before, After) :-
    Before > 0,
    Left is Before - 1,
    findall(Part, part(Clauses, Work, Part), Parts),
    foldl(spend(Clauses), Parts, Left, After).

part(Clauses, Name/Arity, Part) :-
    functor(Head, Name, Arity),
    member((Head :- Body), Clauses),
    body_goal(Body, Goal),
    (   goal_expression(Goal, Expression)
    *-> sub_term(Term, Expression),
        compound(Term),
        Part = operation
    ;   functor(Goal, Callee, CalleeArity),
        Part = Callee/CalleeArity
    ).

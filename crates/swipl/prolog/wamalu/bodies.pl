:- module(wamalu_bodies,
          [ connective/4,               % ?Body, ?Name, ?First, ?Second
            joins/3,                    % +Body, -Functor, -Parts
            body_goal/2,                % +Body, -Goal
            without_trues/2,            % +Body, -Shorter
            is_primitive/1,             % +Goal
            goal_expression/2           % +Goal, -Expression
          ]).
:- use_module(library(lists), [member/2]).

/** <module> The parts of a clause's body */

%!  connective(?Body, ?Name, ?First, ?Second) is semidet.
%
%   Body joins two others in a way that the unit knows.

connective((A, B), and, A, B).
connective((A ; B), or, A, B).
connective((A -> B), then, A, B).

%!  joins(+Body, -Functor, -Parts) is semidet.
%
%   Body joins two others by a connective or by a soft cut, which only the pack writes.

joins(Body, Functor, [First, Second]) :-
    ( connective(Body, _, First, Second) -> true ; Body = (First *-> Second) ),
    functor(Body, Functor, 2).

%!  body_goal(+Body, -Goal) is nondet.
%
%   Goal is a goal of Body, which has no variable for one, and is no control construct.

body_goal(Body, Goal) :- phrase(body_goals(Body), Goals), member(Goal, Goals).

body_goals(\+ Body) --> !, body_goals(Body).
body_goals(Body) --> { connective(Body, _, First, Second) }, !, body_goals(First), body_goals(Second).
body_goals(Goal) --> [Goal].

%!  without_trues(+Body, -Shorter) is det.
%
%   Drops each `true` that a conjunction can spare. One before an if-then stays,
%   or a `;` around it would become its else.

without_trues(Body, Shorter) :-
    joins(Body, Functor, [First, Second]),
    !,
    without_trues(First, A),
    without_trues(Second, B),
    (   Functor == (','), A == true, B \= (_ -> _)
    ->  Shorter = B
    ;   Functor == (','), B == true, A \= (_ -> _)
    ->  Shorter = A
    ;   Shorter =.. [Functor, A, B]
    ).
without_trues(Goal, Goal).

%!  is_primitive(+Goal) is semidet.
%
%   True if the unit runs Goal without any clauses.

is_primitive(Goal) :- memberchk(Goal, [true, fail, false, !, _ = _]), !.
is_primitive(Goal) :- \+ \+ goal_expression(Goal, _).

%!  goal_expression(+Goal, -Expression) is nondet.
%
%   Goal evaluates Expression.

goal_expression(_ is Expression, Expression).
goal_expression(Goal, Expression) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, [Left, Right]),
    memberchk(Name, [=:=, =\=, <, >, =<, >=]),
    member(Expression, [Left, Right]).

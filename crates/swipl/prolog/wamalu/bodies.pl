:- module(wamalu_bodies,
          [ connective/4,               % ?Body, ?Name, ?First, ?Second
            body_goal/2,                % +Body, -Goal
            body_goals//1,              % +Body
            map_goals/3,                % :Rewrite, +Body, -New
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

%!  body_goal(+Body, -Goal) is nondet.
%
%   Goal is a goal of Body, which has no variable for one, and is no control construct.

body_goal(Body, Goal) :- phrase(body_goals(Body), Goals), member(Goal, Goals).

%!  body_goals(+Body)// is det.
%
%   The same goals, in order.

body_goals(\+ Body) --> !, body_goals(Body).
body_goals(Body) --> { connective(Body, _, First, Second) }, !, body_goals(First), body_goals(Second).
body_goals(Goal) --> [Goal].

%!  map_goals(:Rewrite, +Body, -New) is det.
%
%   New is Body with each of those goals rewritten.

:- meta_predicate map_goals(2, +, -).

map_goals(Rewrite, \+ Body, \+ New) :- !, map_goals(Rewrite, Body, New).
map_goals(Rewrite, Body, New) :-
    connective(Body, Name, First, Second),
    !,
    map_goals(Rewrite, First, NewFirst),
    map_goals(Rewrite, Second, NewSecond),
    once(connective(New, Name, NewFirst, NewSecond)).
map_goals(Rewrite, Goal, New) :- call(Rewrite, Goal, New).

%!  without_trues(+Body, -Shorter) is det.
%
%   Drops each `true` that a conjunction can spare. One before an if-then stays,
%   or a `;` around it would become its else.

without_trues(Body, Shorter) :-
    ( connective(Body, Name, First, Second) -> true ; Body = (First *-> Second), Name = soft ),
    !,
    without_trues(First, A),
    without_trues(Second, B),
    (   Name == and, A == true, B \= (_ -> _)
    ->  Shorter = B
    ;   Name == and, B == true, A \= (_ -> _)
    ->  Shorter = A
    ;   compound_name_arity(Body, Functor, 2),
        Shorter =.. [Functor, A, B]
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

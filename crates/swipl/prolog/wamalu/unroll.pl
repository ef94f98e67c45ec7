:- module(wamalu_unroll,
          [ is_light_loop/3,            % +Clauses, +Indicator, +Modes
            unrolled/6                  % +Rounds, +Clauses, +Copy, :Rest, +Goal, -Body
          ]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(occurs), [sub_var/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(bodies).
:- use_module(cost).

/** <module> The first rounds of a light loop, as one Prolog body

Entering the unit costs as much as several rounds of a light loop, and nothing
tells beforehand how many there will be. So the first ones stay in Prolog,
written out in line. The calls that this saves pay for the entry, should the
loop go on.
*/

:- meta_predicate unrolled(+, +, +, 2, +, -).

%!  is_light_loop(+Clauses, +Indicator, +Modes) is semidet.
%
%   True if the predicate calls itself in one place and does little else. From
%   the first of Modes, that call must be in one of Modes, for the unit to take.

is_light_loop(Clauses, Name/Arity, Modes) :-
    functor(Self, Name, Arity),
    findall(Head-Body, ( clause_of(Clauses, Self, Head, Body), body_goal(Body, Self) ), [Loop]),
    forall(clause_of(Clauses, Self, _, Body), split_at_cut(Body, _)),
    Modes = [First|_],
    inner_mode(Loop, First, Inner),
    memberchk(Inner, Modes),
    has_light_rounds(Clauses, Name/Arity).

clause_of(Clauses, Goal, Head, Body) :-
    functor(Goal, Name, Arity),
    functor(Head, Name, Arity),
    member(Clause, Clauses),
    copy_term(Clause, (Head :- Body)).

% A variable is taken to have a value once a goal has had it. To be wrong only costs speed.
inner_mode(Head-Body, Mode, Inner) :-
    Head =.. [Name|Arguments],
    pairs_keys_values(Pairs, Mode, Arguments),
    foldl(add_input, Pairs, [], Inputs),
    functor(Head, Name, Arity),
    functor(Call, Name, Arity),
    phrase(body_goals(Body), Goals),
    once(append(Earlier, [Call|_], Goals)),
    Call =.. [_|Passed],
    maplist(sign_of(Inputs-Earlier), Passed, Inner),
    pairs_keys_values(InnerPairs, Inner, Passed),
    \+ ( append(_, [(-)-Output|Later], InnerPairs), sub_var(Output, Later) ).

add_input(Sign-Argument, Inputs, More) :- ( Sign == (+) -> More = [Argument|Inputs] ; More = Inputs ).

sign_of(Known, Argument, Sign) :-
    ( var(Argument), \+ sub_var(Argument, Known) -> Sign = (-) ; Sign = (+) ).

% Fails for a body with a cut that `->` cannot stand for.
split_at_cut(Body, Split) :-
    comma_list(Body, Goals),
    (   append(Before, [!|After], Goals)
    ->  comma_list(Test, [true|Before]),
        comma_list(Then, [true|After]),
        Split = cut(Test, Then),
        \+ body_goal((Test, Then), !)
    ;   Split = plain(Body),
        \+ body_goal(Body, !)
    ).

%!  unrolled(+Rounds, +Clauses, +Copy, :Rest, +Goal, -Body) is det.
%
%   Body does what Goal does, in a mode that the unit has shown to have at most
%   one answer. It calls other predicates in the module Copy. After Rounds
%   rounds it goes on by the body that call(Rest, InnerGoal, RestBody) gives.

unrolled(0, _, _, Rest, Goal, Body) :- !, call(Rest, Goal, Body).
unrolled(Rounds, Clauses, Copy, Rest, Goal, Body) :-
    findall(Head-Old, clause_of(Clauses, Goal, Head, Old), Own),
    Fewer is Rounds - 1,
    choice(Own, Goal, inner_goal(Fewer, Clauses, Copy, Rest, Goal), Body).

choice([], _, _, fail).
choice([Head-Body|Later], Goal, Rewrite, Choice) :-
    Head =.. [_|Parameters],
    Goal =.. [_|Arguments],
    pairs_keys_values(Pairs, Parameters, Arguments),
    foldl(match(Arguments), Pairs, true, Match),
    split_at_cut(Body, Split),
    choice(Later, Goal, Rewrite, Else),
    (   Split = cut(Test, Then)
    ->  maplist(map_goals(Rewrite), [Test, Then], [NewTest, NewThen]),
        Choice = ( Match, NewTest -> NewThen ; Else )
    ;   map_goals(Rewrite, Body, New),
        ( Later == [] -> Choice = (Match, New) ; Choice = ( Match, New *-> true ; Else ) )
    ).

% A variable that the head has not had yet simply becomes the argument.
match(Arguments, Parameter-Argument, Earlier, Match) :-
    (   var(Parameter), \+ sub_var(Parameter, Arguments)
    ->  Parameter = Argument,
        Match = Earlier
    ;   Match = (Earlier, Argument = Parameter)
    ).

inner_goal(Rounds, Clauses, Copy, Rest, Self, Goal, Body) :-
    (   functor(Self, Name, Arity), functor(Goal, Name, Arity)
    ->  unrolled(Rounds, Clauses, Copy, Rest, Goal, Body)
    ;   is_primitive(Goal)
    ->  Body = Goal
    ;   Body = Copy:Goal
    ).

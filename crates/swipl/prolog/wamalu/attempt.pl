:- module(wamalu_attempt, [attempt/7]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [append/3, member/2, nth1/3]).
:- use_module(library(occurs), [sub_var/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(library(terms), [term_size/2]).
:- use_module(bodies).

/** <module> The first calls of a recursion, as one Prolog body

Entering the unit costs as much as several calls in Prolog, and nothing tells
beforehand how many there will be. So Prolog makes an attempt, with the first
calls written out in line. Past them it gives up, and the unit starts afresh.
The calls that this saves pay for a part of the entry.
*/

% Each way out of a body must clear the variables of all the others, so a deep one comes in stages.
variables_in_a_stage(9).

%!  attempt(+Clauses, +Goal, +Modes, +Cells, -GaveUp, -Served, -Body) is semidet.
%
%   Body does what Goal does, or else binds GaveUp and no output. It holds for
%   the modes in Served, the first few of those in which the unit has shown Goal
%   to have at most one answer. It is as deep as a term of so many Cells can be.
%   A goal stage(Shared, Part) in it is to become a predicate on those variables.
%   Fails if there is no such Body, or no recursion to give up on.

attempt(Clauses, Goal, Modes, Cells, GaveUp, Served, Body) :-
    deepest([1, 2, 3, 4, 6, 8, 12, 16], Clauses-GaveUp, Goal, Cells, Body),
    Body \== (GaveUp = true),
    sub_var(GaveUp, Body),
    served(Modes, Goal, GaveUp, Body, Served),
    Served \== [].

deepest([Depth|Deeper], Context, Goal, Cells, Body) :-
    variables_in_a_stage(Room),
    % Calls that fan out can take long to write out, even if little is kept of them.
    once(call_with_inference_limit(in_line(Context, place(Depth, Room), Goal, Shallow), 100 000, End)),
    End \== inference_limit_exceeded,
    term_size(Shallow, Size),
    Size =< Cells,
    ( deepest(Deeper, Context, Goal, Cells, Deep) -> Body = Deep ; Body = Shallow ).

served(Modes, Goal, GaveUp, Body, Served) :-
    (   Modes = [Mode|Later],
        \+ ( nth1(Index, Mode, -), arg(Index, Goal, Output), may_bind_early(Output, GaveUp, Body) )
    ->  Served = [Mode|More],
        served(Later, Goal, GaveUp, Body, More)
    ;   Served = []
    ).

% True if a goal has Output, and a later one may give up.
may_bind_early(Output, GaveUp, stage(_, Part)) :- !, may_bind_early(Output, GaveUp, Part).
may_bind_early(Output, GaveUp, Body) :-
    joins(Body, Functor, [First, Second]),
    (   Functor \== (;), sub_var(Output, First), sub_var(GaveUp, Second)
    ;   member(Part, [First, Second]), may_bind_early(Output, GaveUp, Part)
    ).

% A place has the calls that may still follow it, and the variables that its stage has room for.
in_line(_-GaveUp, place(0, _), _, GaveUp = true) :- !.
in_line(Context, place(Depth, Room), Goal, Body) :-
    Room =< 0,
    !,
    variables_in_a_stage(Fresh),
    in_line(Context, place(Depth, Fresh), Goal, Part),
    Context = _-GaveUp,
    term_variables(Goal, Variables),
    ( Part == (GaveUp = true) -> Body = Part ; Body = stage([GaveUp|Variables], Part) ).
in_line(Context, place(Depth, Room), Goal, Body) :-
    Context = Clauses-_,
    functor(Goal, Name, Arity),
    functor(Head, Name, Arity),
    findall(Head-Old, member((Head :- Old), Clauses), Own),
    choice(Own, Goal, Choice),
    aggregate_all(count, ( body_goal(Choice, Call), \+ is_primitive(Call) ), Calls),
    maplist(variable_count, [Goal, Goal-Choice], [Given, All]),
    Deeper is Depth - 1,
    Left is Room - (All - Given) * Calls,
    body(Context, place(Deeper, Left), Choice, Long),
    without_trues(Long, Body).

variable_count(Term, Count) :- term_variables(Term, Variables), length(Variables, Count).

% The clauses as one body without cuts. Fails for a cut that `->` cannot stand for.
choice([], _, fail).
choice([Head-Body|Later], Goal, Choice) :-
    Head =.. [_|Parameters],
    Goal =.. [_|Arguments],
    pairs_keys_values(Pairs, Parameters, Arguments),
    foldl(match(Arguments), Pairs, true, Match),
    choice(Later, Goal, Else),
    comma_list(Body, Goals),
    (   append(Before, [!|After], Goals)
    ->  maplist(comma_list, [Test, Then], [[Match|Before], [true|After]]),
        Choice = ( Test -> Then ; Else )
    ;   Later == []
    ->  Choice = (Match, Body)
    ;   Choice = ( (Match, Body) ; Else )
    ),
    \+ body_goal(Choice, !).

% A variable that the head has not had yet simply becomes the argument.
match(Arguments, Parameter-Argument, Earlier, Match) :-
    (   var(Parameter), \+ sub_var(Parameter, Arguments)
    ->  Parameter = Argument,
        Match = Earlier
    ;   Match = (Earlier, Argument = Parameter)
    ).

% To give up is to succeed, and then to skip all that follows.
body(Context, Place, (First, Second), New) :-
    !,
    maplist(body(Context, Place), [First, Second], [A, B]),
    Context = _-GaveUp,
    (   ( A == (GaveUp = true) ; B == (GaveUp = true) )
    ->  New = (GaveUp = true)
    ;   New = (A, Guarded),
        guarded(GaveUp, A, B, Guarded)
    ).
body(Context, Place, ( Test -> Then ; Else ), ( A -> Guarded ; C )) :-
    !,
    maplist(body(Context, Place), [Test, Then, Else], [A, B, C]),
    Context = _-GaveUp,
    guarded(GaveUp, A, B, Guarded).
body(Context, Place, ( Either ; Or ), ( A *-> true ; B )) :-
    !,
    maplist(body(Context, Place), [Either, Or], [A, B]).
body(Context, Place, ( Test -> Then ), New) :- !, body(Context, Place, ( Test -> Then ; fail ), New).
body(Context, Place, \+ Goal, New) :- !, body(Context, Place, ( Goal -> fail ; true ), New).
body(_, _, Goal, Goal) :- is_primitive(Goal), !.
body(Context, Place, Goal, New) :- in_line(Context, Place, Goal, New).

guarded(GaveUp, Earlier, Body, Guarded) :-
    (   sub_var(GaveUp, Earlier), Body \== true
    ->  Guarded = ( var(GaveUp) -> Body ; true )
    ;   Guarded = Body
    ).

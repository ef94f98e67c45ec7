:- module(wamalu_wrappers,
          [ hand_over/6,                % +Predicate, +Modes, +Optimise, +Definitions, -Place, -Refusals
            is_wrapped/1,               % +Predicate
            take_back/1                 % +Predicate
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3, partition/4]).
:- use_module(library(gensym), [gensym/2]).
:- use_module(library(lists), [last/2, member/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module(library(prolog_wrap), [wrap_predicate/4]).
:- use_module(attempt).
:- use_module(bodies).
:- use_module(cost).
:- use_module(flags).

/** <module> Sends a predicate's calls to the unit

The predicate keeps its clauses and gains a wrapper. A call that the unit
declines goes to a copy of the clauses, in a module of its own. There recursion
passes no wrapper, so it keeps Prolog's speed and last-call optimisation, and a
call that ends in an error is not offered to the unit again at every level.
*/

% As in the foreign code.
max_arity(32).

%!  hand_over(+Predicate, +Modes, +Optimise, +Definitions, -Place, -Refusals) is det.
%
%   Place is unit(Blob) or prolog(Reason). Refusals has Mode-Reason for each of
%   Modes that the unit does not take. Optimise is that flag, for the copy.

hand_over(Predicate, Modes, Optimise, Definitions, Place, Refusals) :-
    Predicate = _:Indicator,
    (   obstacle(Predicate, Definitions, Reason)
    ->  Place = prolog(Reason),
        findall(Mode-Reason, member(Mode, Modes), Refusals)
    ;   findall(Clause, ( member(_-clauses(List), Definitions), member(Clause, List) ), Clauses),
        compile(Clauses, Indicator, Modes, Blob, Taken, Refusals),
        (   Taken == []
        ->  Refusals = [_-Reason|_],
            Place = prolog(Reason)
        ;   is_too_short(Clauses, Indicator)
        ->  Place = prolog(too_short)
        ;   copy_module(Clauses, Optimise, Copy),
            wrap(Predicate, Taken, Clauses, Optimise, Blob, Copy),
            Place = unit(Blob)
        )
    ).

obstacle(_, Definitions, fault(Culprit, Fault)) :- last(Definitions, Culprit-fault(Fault)).
obstacle(_:_/Arity, _, arity(Most)) :- max_arity(Most), Arity > Most.

compile(Clauses, Name/_, Modes, Blob, Taken, Refusals) :-
    copy_term(Clauses, Numbered),
    term_variables(Numbered, Variables),
    foldl(wamalu:give_register, Variables, 0, _),
    pairs_keys(Pairs, Modes),
    current_prolog_flag(stack_limit, Limit),
    wamalu_foreign:compile_whole(Numbered, Name, Limit, Pairs, Blob),
    partition(is_taken, Pairs, TakenPairs, Refusals),
    pairs_keys(TakenPairs, Taken).

is_taken(_-Refusal) :- var(Refusal).

% A copy is never removed, since a thread may be running it. Equal clauses share one.
copy_module(Clauses, Optimise, Module) :-
    variant_sha1(Clauses-Optimise, Hash),
    atom_concat(wamalu_copy_, Hash, Module),
    (   current_module(Module)
    ->  true
    ;   set_module(Module:base(system)),
        forall(member(Clause, Clauses),
               once(( member(Flag, [Optimise, false]), optimising(Flag, assertz(Module:Clause)) ))),
        setof(Module:Name/Arity, H^B^( member((H :- B), Clauses), functor(H, Name, Arity) ), All),
        compile_predicates(All)
    ).

% Fails if the optimiser rejects a clause, as it may one from a file that was loaded without it.
optimising(Optimise, Compile) :-
    current_prolog_flag(optimise, Old),
    setup_call_cleanup(set_prolog_flag(optimise, Optimise),
                       catch(Compile, error(Formal, Context), rejected(Optimise, Formal, Context)),
                       set_prolog_flag(optimise, Old)).

rejected(false, Formal, Context) :- throw(error(Formal, Context)).

wrap(Module:Name/Arity, Modes, Clauses, Optimise, Blob, Copy) :-
    functor(Head, Name, Arity),
    entry(Modes, Clauses, Blob, Copy, Head, Entry),
    (   before_entry(Modes, Clauses, Optimise, Copy, Head, Entry, Body),
        optimising(Optimise, add_wrapper(Module:Head, Body))
    ->  true
    ;   add_wrapper(Module:Head, Entry)
    ).

% Body makes an attempt at Head in Prolog, and goes on to Entry if that gives up.
before_entry(Modes, Clauses, Optimise, Copy, Head, Entry, Body) :-
    cells_of_attempt(Optimise, Cells),
    attempt(Clauses, Head, Modes, Cells, GaveUp, Served, Marked),
    staged(Optimise, Copy, Marked, Attempt),
    Head =.. [_|Arguments],
    unless_in(Served, Arguments, GaveUp = true, Check),
    without_trues(( Check, ( var(GaveUp) -> Attempt ; true ), ( var(GaveUp) -> true ; Entry ) ), Body).

% Sixteen rounds of the lightest loop. Unoptimised ones are so slow that the entry wins after two.
cells_of_attempt(true, 600).
cells_of_attempt(false, 100).

% SWI-Prolog 9.0.4 releases a wrapper's name and closure twice when it is removed, and then
% crashes in atom garbage collection. A clause holds one more reference to each.
:- dynamic pinned/2.

add_wrapper(Head, Body) :-
    wrap_predicate(Head, wamalu, call(Original), Body),
    functor(Original, Closure, _),
    assertz(pinned(wamalu, Closure)).

% Makes a new predicate of each stage(Shared, Part) in a body.
staged(Optimise, Module, stage(Shared, Part), Module:Call) :-
    !,
    gensym('$wamalu_stage_', Name),
    Call =.. [Name|Shared],
    staged(Optimise, Module, Part, Body),
    optimising(Optimise, assertz(Module:(Call :- Body))),
    length(Shared, Arity),
    compile_predicates([Module:Name/Arity]).
staged(Optimise, Module, Marked, Body) :-
    (   joins(Marked, Name, Parts)
    ->  maplist(staged(Optimise, Module), Parts, Bodies),
        Body =.. [Name|Bodies]
    ;   Body = Marked
    ).

% A chain of plain tests, which Prolog runs without a choice point.
unless_in([], _, Goal, Goal).
unless_in([Mode|Others], Arguments, Goal, ( Test -> true ; Later )) :-
    mode_test(Mode, Arguments, [], Test),
    unless_in(Others, Arguments, Goal, Later).

mode_test([], [], _, true).
mode_test([+|Mode], [Input|Arguments], Outputs, (number(Input), Test)) :-
    mode_test(Mode, Arguments, Outputs, Test).
mode_test([-|Mode], [Output|Arguments], Outputs, (IsFree, Test)) :-
    foldl(add_distinct(Output), Outputs, var(Output), IsFree),
    mode_test(Mode, Arguments, [Output|Outputs], Test).

add_distinct(Output, Other, Earlier, (Earlier, Output \== Other)).

% Body offers Goal to the unit, and runs the copy if the flags or the unit say no.
entry(Modes, Clauses, Blob, Copy, Goal, Body) :-
    Goal =.. [_|Arguments],
    Enter =.. [enter, Blob, Declined|Arguments],
    maplist(flag_test(Clauses), [integers, floats, numbers], [ForIntegers, ForFloats, ForNumbers]),
    Modes = [First|_],
    foldl(add_test(integers), First, Arguments, true, AreIntegers),
    foldl(add_test(floats), First, Arguments, true, AreFloats),
    Offer = ( wamalu_foreign:Enter, ( var(Declined) -> true ; Copy:Goal ) ),
    without_trues(( AreIntegers, ForIntegers -> Offer
                  ; ( AreFloats -> ForFloats ; ForNumbers ) -> Offer
                  ; Copy:Goal
                  ),
                  Body).

add_test(_, -, X, Earlier, (Earlier, var(X))).
add_test(integers, +, X, Earlier, (Earlier, integer(X))).
add_test(floats, +, X, Earlier, (Earlier, ( float(X) -> true ; integer(X) ))).

%!  is_wrapped(+Predicate) is semidet.

is_wrapped(Module:Name/Arity) :-
    functor(Head, Name, Arity),
    predicate_property(Module:Head, wrapped(Wrappers)),
    memberchk(wamalu, Wrappers).

%!  take_back(+Predicate) is det.
%
%   Leaves Predicate's calls to its own clauses.

take_back(Predicate) :- ignore(unwrap_predicate(Predicate, wamalu)).

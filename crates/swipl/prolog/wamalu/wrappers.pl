:- module(wamalu_wrappers,
          [ hand_over/6,                % +Predicate, +Modes, +Optimise, +Definitions, -Place, -Refusals
            is_wrapped/1,               % +Predicate
            take_back/1                 % +Predicate
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3, partition/4]).
:- use_module(library(gensym), [gensym/2]).
:- use_module(library(lists), [last/2, member/2, nth1/3, same_length/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module(library(prolog_wrap), [wrap_predicate/4]).
:- use_module(bodies).
:- use_module(cost).
:- use_module(flags).
:- use_module(unroll).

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
    Entry = entry(Modes, Clauses, Blob, Copy),
    (   is_light_loop(Clauses, Name/Arity, Modes),
        Modes = [Mode|_],
        Head =.. [_|Arguments],
        mode_test(Mode, Arguments, [], Fits),
        rounds_in_prolog(Optimise, Stages),
        stages(Stages, Clauses, Optimise, Copy, Entry, Head, Start),
        helper(Optimise, Copy, Entry, Head, Other),
        without_trues(( Fits -> Start ; Other ), Body),
        optimising(Optimise, add_wrapper(Module:Head, Body))
    ->  true
    ;   call(Entry, Head, Body),
        add_wrapper(Module:Head, Body)
    ).

% SWI-Prolog 9.0.4 releases a wrapper's name and closure twice when it is removed, and then
% crashes in atom garbage collection. A clause holds one more reference to each.
:- dynamic pinned/2.

add_wrapper(Head, Body) :-
    wrap_predicate(Head, wamalu, call(Original), Body),
    functor(Original, Closure, _),
    assertz(pinned(wamalu, Closure)).

% Enough for the calls that are saved to pay for most of the entry. They come in stages, since each
% way out of a body must clear the variables of all the others. Unoptimised rounds are far slower.
rounds_in_prolog(true, [4, 4, 4, 4]).
rounds_in_prolog(false, [2]).

stages([], _, _, _, Entry, Goal, Body) :- call(Entry, Goal, Body).
stages([Rounds|Later], Clauses, Optimise, Copy, Entry, Goal, Body) :-
    Rest = helper(Optimise, Copy, stages(Later, Clauses, Optimise, Copy, Entry)),
    unrolled(Rounds, Clauses, Copy, Rest, Goal, Body).

% Call does what Goal does, by a new predicate whose body is that of call(Define, Head, Body).
helper(Optimise, Module, Define, Goal, Module:Call) :-
    Goal =.. [Name|Arguments],
    gensym('$wamalu_stage_', Helper),
    Call =.. [Helper|Arguments],
    same_length(Arguments, Parameters),
    Fresh =.. [Name|Parameters],
    Head =.. [Helper|Parameters],
    call(Define, Fresh, Long),
    without_trues(Long, Body),
    optimising(Optimise, assertz(Module:(Head :- Body))),
    length(Arguments, Arity),
    compile_predicates([Module:Helper/Arity]).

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
    inputs_test(integers, Modes, Arguments, AreIntegers),
    inputs_test(floats, Modes, Arguments, AreFloats),
    Body = (   ( AreIntegers -> ForIntegers ; AreFloats -> ForFloats ; ForNumbers )
           ->  wamalu_foreign:Enter,
               ( var(Declined) -> true ; Copy:Goal )
           ;   Copy:Goal
           ).

inputs_test(Kinds, Modes, Arguments, Test) :-
    findall(Index, nth1(Index, Arguments, _), Indices),
    foldl(add_input_test(Kinds, Modes), Indices, Arguments, true, Test).

add_input_test(Kinds, Modes, Index, Argument, Earlier, Test) :-
    setof(Sign, Mode^( member(Mode, Modes), nth1(Index, Mode, Sign) ), Signs),
    kind_test(Kinds, Argument, IsKind),
    (   Signs == [-]
    ->  Test = Earlier
    ;   ( Signs == [+] -> Own = IsKind ; Own = ( var(Argument) -> true ; IsKind ) ),
        ( Earlier == true -> Test = Own ; Test = (Earlier, Own) )
    ).

kind_test(integers, X, integer(X)).
kind_test(floats, X, ( float(X) -> true ; integer(X) )).

%!  is_wrapped(+Predicate) is semidet.

is_wrapped(Module:Name/Arity) :-
    functor(Head, Name, Arity),
    predicate_property(Module:Head, wrapped(Wrappers)),
    memberchk(wamalu, Wrappers).

%!  take_back(+Predicate) is det.
%
%   Leaves Predicate's calls to its own clauses.

take_back(Predicate) :- ignore(unwrap_predicate(Predicate, wamalu)).

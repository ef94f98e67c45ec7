:- module(wamalu_wrappers,
          [ hand_over/6,                % +Predicate, +Modes, +Optimise, +Definitions, -Place, -Refusals
            is_wrapped/1,               % +Predicate
            take_back/1                 % +Predicate
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3, partition/4]).
:- use_module(library(lists), [last/2, member/2, nth1/3]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module(library(prolog_wrap), [wrap_predicate/4]).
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
            wrap(Predicate, Taken, Clauses, Blob, Copy),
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
        current_prolog_flag(optimise, Old),
        setup_call_cleanup(set_prolog_flag(optimise, Optimise),
                           forall(member(Clause, Clauses), add_clause(Module, Clause)),
                           set_prolog_flag(optimise, Old)),
        setof(Module:Name/Arity, H^B^( member((H :- B), Clauses), functor(H, Name, Arity) ), All),
        compile_predicates(All)
    ).

% The optimiser rejects some clauses of a file that was loaded without it.
add_clause(Module, Clause) :- catch(assertz(Module:Clause), error(_, _), fail), !.
add_clause(Module, Clause) :-
    current_prolog_flag(optimise, Old),
    setup_call_cleanup(set_prolog_flag(optimise, false),
                       assertz(Module:Clause),
                       set_prolog_flag(optimise, Old)).

wrap(Module:Name/Arity, Modes, Clauses, Blob, Copy) :-
    length(Arguments, Arity),
    Head =.. [Name|Arguments],
    Enter =.. [enter, Blob, Declined|Arguments],
    maplist(flag_test(Clauses), [integers, floats, numbers], [ForIntegers, ForFloats, ForNumbers]),
    inputs_test(integers, Modes, Arguments, AreIntegers),
    inputs_test(floats, Modes, Arguments, AreFloats),
    wrap_predicate(Module:Head, wamalu, _,
                   (   ( AreIntegers -> ForIntegers ; AreFloats -> ForFloats ; ForNumbers )
                   ->  wamalu_foreign:Enter,
                       ( var(Declined) -> true ; Copy:Head )
                   ;   Copy:Head
                   )).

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

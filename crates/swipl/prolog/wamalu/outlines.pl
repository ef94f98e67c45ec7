:- module(wamalu_outlines,
          [ key/2,                      % +Predicate, -Key
            predicate/4,                % ?Name, ?Arity, ?Module, ?Key
            handle/2,                   % ?Key, ?Handle
            outline/3,                  % ?Key, ?Version, ?Definition
            forgotten/1,                % ?Key
            reaches/3,                  % ?Handle, ?Modules, ?Versions
            deserves_wrapper/1,         % +Predicate
            obstacle/2,                 % +Key, -Reason
            revise/1,                   % +Key
            forget/1,                   % +Key
            survey/1,                   % +Handle
            catch_up/1,                 % +Handle
            stamp/2                     % +Module, -Stamp
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module(library(lists), [member/2]).
:- use_module(bodies).
:- use_module(definitions).
:- use_module(engine).
:- use_module(registers).
:- use_module(state).

/** <module> Who calls whom, what has changed, and what the hand-over is shown

SWI-Prolog does not say when a static predicate changes. So each one that was
looked at has an outline with its version, and calls compare those whenever the
stamp of a module has changed. All that writes here runs under exclusively/1.
*/

:- public show_definition/3.

:- dynamic
    predicate/4,                        % Name, Arity, Module, Key
    handle/2,                           % Key, Handle
    outline/3,                          % Key, Version, Definition
    calls/2,                            % Key, Callee's key
    blocked/2,                          % Key, fault(Culprit, Why)
    forgotten/1,                        % Key
    reaches/3.                          % Handle, Modules, [Head-Version]

:- volatile predicate/4, handle/2, outline/3, calls/2, blocked/2, forgotten/1, reaches/3.

%!  key(+Predicate, -Key) is det.
%
%   Key is an atom, and the predicate's name in the hand-over.

key(Module:Name/Arity, Key) :-
    (   predicate(Name, Arity, Module, Known)
    ->  Key = Known
    ;   wamalu_foreign:new_key(Key),
        assertz(predicate(Name, Arity, Module, Key))
    ).

head(Key, Module:Head) :- predicate(Name, Arity, Module, Key), !, functor(Head, Name, Arity).

functor_of(Module:Head, Module:Name/Arity) :- functor(Head, Name, Arity, _).

% Outlines a predicate and all that it reaches.
examine(Key) :-
    (   outline(Key, _, _)
    ->  true
    ;   head(Key, Head),
        functor_of(Head, Predicate),
        version(Head, Version),
        definition(Predicate, Definition),
        add_outline(Key, Predicate, Version, Definition)
    ).

% One that is cut short, by a stack overflow say, is forgotten again.
add_outline(Key, Predicate, Version, Definition) :-
    assertz(outline(Key, Version, Definition)),
    (   Definition = fault(Why)
    ->  block(Key, fault(Predicate, Why))
    ;   catch(forall(( callee(Definition, Callee), Callee \== Predicate ), add_call(Key, Callee)),
              Ball,
              ( forget(Key), throw(Ball) ))
    ).

callee(imported(Callee), Callee).
callee(rules(Work), Callee) :- member(Callee, Work), compound(Callee).

add_call(Key, Predicate) :-
    key(Predicate, Callee),
    (   calls(Key, Callee)
    ->  true
    ;   assertz(calls(Key, Callee)),
        examine(Callee),
        forall(blocked(Callee, Fault), block(Key, Fault))
    ).

block(Key, Fault) :-
    (   blocked(Key, _)
    ->  true
    ;   assertz(blocked(Key, Fault)),
        forall(calls(Caller, Key), block(Caller, Fault))
    ).

%!  deserves_wrapper(+Predicate) is semidet.
%
%   As `\+ obstacle(Key, _)`, but this is what loading waits for. So it leaves an
%   outline only if the answer depends on other predicates.

deserves_wrapper(Predicate) :-
    Predicate = Module:Name/Arity,
    (   predicate(Name, Arity, Module, Key)
    ->  \+ obstacle(Key, _)
    ;   functor(Head, Name, Arity),
        version(Module:Head, Version),
        definition(Predicate, rules(Work)),
        (   callee(rules(Work), Callee), Callee \== Predicate
        ->  key(Predicate, Key),
            add_outline(Key, Predicate, Version, rules(Work)),
            \+ obstacle(Key, _)
        ;   \+ misfit(rules(Work), Predicate, _)
        )
    ).

%!  obstacle(+Key, -Reason) is semidet.
%
%   The predicate should have no wrapper, which would only slow it.

obstacle(Key, Reason) :-
    examine(Key),
    once(( blocked(Key, Reason)
         ; outline(Key, _, Definition), predicate(Name, Arity, Module, Key),
           misfit(Definition, Module:Name/Arity, Reason)
         )).

misfit(imported(Owner:_), Predicate, fault(Predicate, not_own(imported(Owner)))).
misfit(library, Predicate, fault(Predicate, not_own(built_in))).
misfit(facts, _, too_short).
misfit(rules(_), _:_/Arity, arity(32)) :- Arity > 32.
% Optimised Prolog does about this many goals and operations in the time of a call into the unit.
misfit(rules(Work), Predicate, too_short) :- \+ memberchk(Predicate, Work), spend(Work, 32, _).

% A loop spends any allowance.
spend([], Left, Left).
spend([Item|Rest], Before, After) :-
    Before > 0,
    \+ is_a_loop(Item),
    Fewer is Before - 1,
    (   Item = Module:Name/Arity, predicate(Name, Arity, Module, Key), outline(Key, _, Definition),
        ( Definition = rules(Work) ; Definition = imported(Callee), Work = [Callee] )
    ->  spend(Work, Fewer, Left)
    ;   Left = Fewer
    ),
    spend(Rest, Left, After).

is_a_loop(findall).
is_a_loop(sort).
is_a_loop(_:Name/_) :-
    memberchk(Name, [between, numlist, member, select, permutation, msort, maplist, foldl, include, exclude]).

% ---- Changes ----

%!  stamp(+Module, -Stamp) is det.
%
%   An integer that changes with any predicate of Module. To add a clause or a
%   wrapper raises the generation, and to remove clauses in any way lowers the size.

stamp(Module, Stamp) :-
    '$module_property'(Module, last_modified_generation(Generation)),
    '$module_property'(Module, program_size(Size)),
    Stamp is (Generation * 1000003 + Size) /\ (1 << 48 - 1).

%!  revise(+Key) is det.
%
%   Forgets the predicate if it has changed.

revise(Key) :-
    ( outline(Key, Version, _), head(Key, Head), \+ version(Head, Version) -> forget(Key) ; true ).

%!  forget(+Key) is det.
%
%   Drops all that was made from the predicate, and from those that call it.

forget(Key) :-
    (   retract(outline(Key, _, _))
    ->  forall(handle(Key, Handle), drop_survey(Handle)),
        once(predicate(_, Arity, _, Key)),
        wamalu_foreign:changed(Key, Arity),
        retractall(blocked(Key, _)),
        retractall(calls(Key, _)),
        ( forgotten(Key) -> true ; assertz(forgotten(Key)) ),
        forall(calls(Caller, Key), forget(Caller))
    ;   true
    ).

drop_survey(Handle) :-
    wamalu_foreign:set_field(Handle, is_surveyed, 0),
    wamalu_foreign:set_field(Handle, unit_stamp, 0),
    retractall(reaches(Handle, _, _)).

%!  survey(+Handle) is det.
%
%   Lists all that a predicate reaches, once the unit has code for it. If any of
%   that has changed, the code is dropped instead.

survey(Handle) :-
    once(handle(Key, Handle)),
    drop_survey(Handle),
    examine(Key),
    setup_call_cleanup(trie_new(Seen), findall(It, reached(Key, Seen, It), Keys), trie_destroy(Seen)),
    forall(member(It, Keys), revise(It)),
    (   outline(Key, _, _)
    ->  findall(Head-Version, ( member(It, Keys), outline(It, Version, _), head(It, Head) ), Versions),
        findall(Module, ( member(Reached, Versions), watched(Reached, Module) ), Repeated),
        sort(Repeated, Modules),
        assertz(reaches(Handle, Modules, Versions)),
        set_truth(Handle, spans_modules, Modules \= [_]),
        set_truth(Handle, divides, ( member(It, Keys), outline(It, _, rules(Work)), divides(Work) )),
        wamalu_foreign:set_field(Handle, is_surveyed, 1)
    ;   true
    ).

% A library predicate that is yet to be autoloaded gives way to a later one of `user`.
watched((Module:_)-_, Module).
watched(Head-0, user) :- functor_of(Head, Predicate), source(Predicate, library(Shape)), \+ library_goal(Shape, system).

reached(Key, Seen, Found) :-
    trie_insert(Seen, Key),
    ( Found = Key ; calls(Key, Callee), reached(Callee, Seen, Found) ).

set_truth(Handle, Field, Goal) :-
    ( \+ Goal -> Bit = 0 ; Bit = 1 ),
    wamalu_foreign:set_field(Handle, Field, Bit).

%!  catch_up(+Handle) is det.
%
%   Has a new survey made if anything in the last has changed. This takes no lock.

catch_up(Handle) :-
    (   reaches(Handle, Modules, _),
        add_stamps(Modules, 0, Stamp),
        wamalu_foreign:field(Handle, unit_stamp, Old),
        (   Old =:= Stamp
        ->  Loss = -600
        ;   reaches(Handle, Modules, Versions),
            are_current(Versions, -600, Loss),
            wamalu_foreign:set_field(Handle, unit_stamp, Stamp)
        )
    ->  % The first look is a part of compiling, which has been paid for.
        ( Old =:= 0 -> true ; wamalu_foreign:credit(Handle, Loss) )
    ;   wamalu_foreign:set_field(Handle, is_surveyed, 0)
    ).

add_stamps([], Sum, Sum).
add_stamps([Module|Rest], Before, After) :-
    stamp(Module, Stamp),
    Sum is Before + Stamp,
    add_stamps(Rest, Sum, After).

% It also counts the nanoseconds that this takes.
are_current([], Loss, Loss).
are_current([Head-Version|Rest], Before, After) :-
    version(Head, Version),
    Loss is Before - 500,
    are_current(Rest, Loss, After).

% ---- The callback `define` ----

% Fails inside a transaction or a reload, where this thread has a view of its own.
show_definition(Name, Clauses, Kind) :-
    (   predicate(_, _, _, Name)
    ->  sees_the_program,
        exclusively(show_predicate(Name, Clauses, Kind))
    ;   differs(Name)
    ->  Kind = declining
    ;   Kind = library
    ).

show_predicate(Key, Clauses, Kind) :-
    revise(Key),
    examine(Key),
    head(Key, Head),
    (   outline(Key, _, Definition), memberchk(Definition, [facts, rules(_)])
    ->  catch(( ignore(( next_clause(Head, Clause), \+ wamalu_foreign:show_clause(Clauses, Clause) )),
                Kind = clauses
              ),
              fault(Why),
              ( functor_of(Head, Predicate), block(Key, fault(Predicate, Why)), Kind = kept ))
    ;   Kind = kept
    ).

next_clause(Module:Head, Clause) :-
    read_clause(Module:Head, Body, _),
    clause_work(Module, Head, Body, _, []),
    guarded_clause((Module:Head :- Module:Body), local_call, Clause),
    give_registers(Clause).

% Calls name no module in the unit, but a key.
local_call(Module, Goal, Local) :-
    functor_of(Module:Goal, Module:Indicator),
    source(Module:Indicator, Source),
    Source \= library(_),
    ( Source = imported(Owner) -> true ; Owner = Module ),
    key(Owner:Indicator, Key),
    Goal =.. [_|Arguments],
    Local =.. [Key|Arguments].

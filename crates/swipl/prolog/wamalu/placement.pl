:- module(wamalu_placement,
          [ requested/3,                % ?Predicate, ?Mode, ?File
            placed/3,                   % ?Predicate, ?Versions, ?Place
            reaches/2,                  % ?Predicate, ?Callee
            unreported/3,               % ?Predicate, ?Mode, ?Reason
            given_back/2,               % ?Blob, ?Reason
            is_handed_over/2,           % ?Predicate, ?Blob
            refresh/1,                  % +Predicate
            forget/1,                   % +Predicate
            confirm/1,                  % +Blob
            credit/3,                   % +Blob, +Nanoseconds, +Reason
            new_token/1,                % -Token
            pause/3,                    % +Token, +Predicates, +Reason
            is_paused/1,                % +Predicate
            resume/1,                   % +Token
            output_set/2,               % +Signs, -Outputs
            refusal/3,                  % +Blob, +Outputs, -Reason
            may_write/0,
            locked/1                    % :Goal
          ]).
:- set_module(base(system)).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(cost).
:- use_module(definitions).
:- use_module(engine).
:- use_module(registers).
:- use_module(wrappers).

/** <module> Where each predicate runs

A predicate that was asked for has a place: prolog(Reason), or unit(Blob,
Modules, FlagTest). In the latter it has a wrapper, unless it is paused or has
been given back. refresh/1 makes all of that true of the program as it now is.
*/

:- meta_predicate locked(0).

:- dynamic
    requested/3,                        % Predicate, named(Signs) or any, File
    placed/3,                           % Predicate, Versions, Place
    reaches/2,                          % Predicate, Callee
    unreported/3,                       % Predicate, Signs, Reason
    given_back/2,                       % Blob, Reason
    paused/2.                           % Token, Predicate or a variable for all

% A saved state keeps only the requests.
:- volatile placed/3, reaches/2, unreported/3, given_back/2, paused/2.

% As in the foreign code.
max_arity(32).

% Enough of a table to judge its callers by, since Prolog finds most facts without a search.
facts_at_a_glance(8).

% The nanoseconds that the unit may lose on a predicate, and what a pause takes of them.
allowance(1 500 000).
cost_of_pause(10 000).

%!  may_write is semidet.
%
%   True if the pack may change its tables and wrappers. A transaction would
%   count those changes as its own, and SWI-Prolog crashes on a wrapper that was
%   rolled back. A pack that was loaded inside one has no hooks, and stays idle.

may_write :- \+ current_transaction(_), is_wrapped('$syspreds':snapshot/1).

%!  locked(:Goal) is semidet.
%
%   Runs a Goal that changes tables or wrappers, or skips it unless may_write/0.

locked(Goal) :- ( may_write -> with_mutex(wamalu, sig_atomic(Goal)) ; true ).

%!  refresh(+Predicate) is det.

refresh(Predicate) :-
    locked(( ( placed(Predicate, Versions, _), are_current(Versions) -> true ; place(Predicate) ),
             update_wrapper(Predicate)
           )).

update_wrapper(Predicate) :-
    (   is_handed_over(Predicate, Blob), \+ is_paused(Predicate)
    ->  placed(Predicate, _, unit(Blob, Modules, FlagTest)),
        ( is_wrapped(Predicate) -> true ; wrap(Predicate, Blob, Modules, FlagTest) ),
        ignore(confirm(Blob))
    ;   placed(Predicate, _, unit(_, _, _))
    ->  unwrap(Predicate)
    ;   true
    ).

%!  is_handed_over(?Predicate, ?Blob) is nondet.

is_handed_over(Predicate, Blob) :- placed(Predicate, _, unit(Blob, _, _)), \+ given_back(Blob, _).

%!  confirm(+Blob) is semidet.
%
%   If Blob still holds the program's clauses, it may run until the stamp changes.

confirm(Blob) :-
    placed(_, Versions, unit(Blob, Modules, _)),
    stamp(Modules, Stamp),
    are_current(Versions),
    !,
    wamalu_foreign:set_stamp(Blob, Stamp).

% ---- Placing ----

%!  forget(+Predicate) is det.

forget(Predicate) :-
    locked(( forall(retract(placed(Predicate, _, unit(Blob, _, _))),
                    ( unwrap(Predicate), retractall(given_back(Blob, _)) )),
             retractall(placed(Predicate, _, _)),
             retractall(reaches(Predicate, _)),
             retractall(unreported(Predicate, _, _))
           )).

place(Predicate) :-
    forget(Predicate),
    (   requested(Predicate, _, _)
    ->  facts_at_a_glance(MostFacts),
        choose_place(Predicate, MostFacts, Versions, Place),
        forall(( setof(Signs, File^requested(Predicate, named(Signs), File), Named),
                 member(Signs, Named),
                 complaint(Place, Signs, Reason)
               ),
               assertz(unreported(Predicate, Signs, Reason))),
        forall(member(Callee-_, Versions), assertz(reaches(Predicate, Callee))),
        assertz(placed(Predicate, Versions, Place))
    ;   true
    ).

% Long tables of facts are read to the end only for a predicate that will use them in the unit.
choose_place(Predicate, MostFacts, Versions, Place) :-
    definitions(Predicate, MostFacts, Seen, Clauses, Fault),
    (   obstacle(Fault, Clauses, Reason)
    ->  Versions = Seen,
        Place = prolog(Reason)
    ;   MostFacts \== all, member(_-version(_, Count, _), Seen), Count > MostFacts
    ->  choose_place(Predicate, all, Versions, Place)
    ;   Versions = Seen,
        findall(Outputs,
                ( \+ requested(Predicate, any, _), requested(Predicate, named(Signs), _),
                  output_set(Signs, Outputs)
                ),
                Modes),
        new_blob(Clauses, Modes, Blob),
        setof(Module, Indicator^Version^member((Module:Indicator)-Version, Versions), Modules),
        flag_test(Clauses, FlagTest),
        Place = unit(Blob, Modules, FlagTest)
    ).

obstacle(Fault, _, Fault) :- Fault \== none.
obstacle(_, Clauses, arity(Most)) :- root(Clauses, _/Arity), max_arity(Most), Arity > Most.
obstacle(_, Clauses, too_short) :- root(Clauses, Indicator), is_too_short(Clauses, Indicator).

root([(Head :- _)|_], Name/Arity) :- functor(Head, Name, Arity).

new_blob(Clauses, Modes, Blob) :-
    root(Clauses, Name/Arity),
    maplist(guarded_clause, Clauses, Guarded),
    copy_term(Guarded, Numbered),
    give_registers(Numbered),
    wamalu_foreign:new_whole(Numbered, Name, Arity, Modes, Blob),
    allowance(Allowance),
    wamalu_foreign:add_to_balance(Blob, Allowance, _).

complaint(prolog(Reason), _, Reason) :- Reason \== too_short.
complaint(unit(Blob, _, _), Signs, Reason) :-
    output_set(Signs, Outputs),
    refusal(Blob, Outputs, Reason).

%!  output_set(+Signs, -Outputs) is det.
%
%   Outputs is the mode as the foreign code has it: a bit for each `-`.

output_set([], 0).
output_set([Sign|Signs], Outputs) :-
    output_set(Signs, Later),
    ( Sign == (-) -> Outputs is Later << 1 \/ 1 ; Outputs is Later << 1 ).

%!  refusal(+Blob, +Outputs, -Reason) is semidet.
%
%   Compiles a mode, and fails if the unit takes it.

refusal(Blob, Outputs, refused(Text)) :-
    limits_goal(MaxStack, MaxBits, ReadLimits),
    call(ReadLimits),
    wamalu_foreign:refusal(Blob, Outputs, MaxStack, MaxBits, Text).

% ---- Taking the wrapper off ----

%!  credit(+Blob, +Nanoseconds, +Reason) is det.
%
%   Adds time that the unit has saved, or lost. Once the losses pass the savings
%   and the allowance, the predicate is given back to Prolog for this Reason.

credit(Blob, Nanoseconds, Reason) :-
    wamalu_foreign:add_to_balance(Blob, Nanoseconds, Balance),
    (   Balance < 0
    ->  locked(forall(is_handed_over(Predicate, Blob),
                      ( assertz(given_back(Blob, Reason)), unwrap(Predicate) )))
    ;   true
    ).

%!  new_token(-Token) is det.

new_token(Token) :- flag('$wamalu_pauses', Token, Token + 1).

%!  pause(+Token, +Predicates, +Reason) is det.
%
%   Prolog runs these predicates, in every thread, until resume/1 is given the
%   same Token. A variable among them stands for all.

pause(Token, Predicates, Reason) :-
    cost_of_pause(Cost),
    Loss is -Cost,
    locked(forall(member(Predicate, Predicates),
                  ( assertz(paused(Token, Predicate)),
                    forall(( is_handed_over(Predicate, Blob), is_wrapped(Predicate) ),
                           ( unwrap(Predicate), credit(Blob, Loss, Reason) ))
                  ))).

%!  is_paused(+Predicate) is semidet.

is_paused(Predicate) :- \+ \+ paused(_, Predicate).

%!  resume(+Token) is det.

resume(Token) :-
    locked(forall(( retract(paused(Token, Predicate)), is_handed_over(Predicate, _) ),
                  refresh(Predicate))).

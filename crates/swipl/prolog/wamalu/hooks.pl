:- module(wamalu_hooks, []).
:- set_module(base(system)).
:- use_module(state).
:- use_module(wrappers).

/** <module> Wrappers on the built-in predicates that the unit would defeat

The unit counts neither inferences nor levels, and does not see a transaction's
changes. So while any thread is inside those, calls look whether theirs is.

A call that Prolog runs has no time to read a stamp. It trusts its copy for as
long as the epoch lasts, which any change to a static predicate ends.
*/

kind(call_with_inference_limit(_, _, _), inferences).
kind(call_with_depth_limit(_, _, _), depth).
kind(transaction(_), transaction).
kind(transaction(_, _), transaction).
kind(transaction(_, _, _), transaction).
kind(snapshot(_), transaction).
kind('$qlf_load'(_, _), quick_load).

% All else that adds or removes static clauses, or gives them another meaning, goes through these.
changes('$record_clause'(_, _, _)).
changes('$record_clause'(_, _, _, _)).
changes('$fixup_reconsult'(_)).
changes('$end_consult'(_)).
changes('$qlf_load'(_, _)).
changes('$unload_file'(_)).
changes(abolish(_)).
changes(abolish(_, _)).
changes('$set_predicate_attribute'(_, _, _)).
changes('$c_wrap_predicate'(_, _, _, _, _)).

% The wariness lasts as long as the choice point of be_wary/0. Only the outermost of a kind has one,
% so that no limit counts that work.
hook(wamalu, Head, Wrapped,
     (   nb_current(Variable, true)
     ->  Wrapped
     ;   b_setval(Variable, true),
         wamalu_foreign:be_wary,
         prolog_current_choice(Before),
         Wrapped,
         prolog_current_choice(After),
         b_setval(Variable, false),
         ( Before == After -> ! ; true )
     )) :-
    kind(Head, Kind),
    mark(Kind, Variable).
% See c/session/signals.c and c/predicates/choices.c.
hook(wamalu, thread_exit(Status), Wrapped,
     (   wamalu_foreign:defer_exit(Status)
     ->  throw(wamalu_thread_exit)
     ;   wamalu_foreign:abandon_at_exit,
         Wrapped
     )) :-
    is_older_than(90313).
hook(wamalu, '$fixup_reconsult'(File), Wrapped, wamalu_wrappers:keeping_wrappers(File, Wrapped)) :-
    is_older_than(90117).
hook(wamalu_epoch, Head, Wrapped, ( Wrapped, wamalu_foreign:next_epoch )) :- changes(Head).

is_older_than(Release) :- current_prolog_flag(version, Version), Version < Release.

% A wrapper that was rolled back would crash SWI-Prolog, so a pack that is loaded inside a transaction
% has no hooks, and stays idle. A limit that began before the pack was loaded ends unseen.
install :- current_transaction(_), !.
install :-
    prolog_current_frame(Frame),
    forall(( kind(Limit, Kind), Kind \== quick_load, mark(Kind, Variable),
             prolog_frame_attribute(Frame, parent_goal, system:Limit)
           ),
           ( nb_setval(Variable, true), wamalu_foreign:add_wariness(1) )),
    exclusively(with_flag(access_level, system,
                          forall(hook(Name, Head, Wrapped, Body), install(Name, Head, Wrapped, Body)))).

install(Name, Head, Wrapped, Body) :-
    predicate_property(system:Head, implementation_module(Module)),
    (   '$wrapped_predicate'(Module:Head, Wrappers), memberchk(Name-_, Wrappers)
    ->  true
    ;   '$wrap_predicate'(Module:Head, Name, _, Wrapped, Module:Body)
    ).

:- initialization(install, now).

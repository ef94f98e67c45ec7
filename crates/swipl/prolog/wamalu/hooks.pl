:- module(wamalu_hooks, []).
:- set_module(base(system)).
:- use_module(placement).

/** <module> Wrappers on the built-in predicates that the unit would defeat

The unit counts neither inferences nor levels, so all predicates are paused
while a limit on those is in force. They are paused during a transaction too,
which would not see a newer wrapper, and may not take one off: see
may_write/0. For thread_exit/1, see c/session/signals.c.
*/

:- meta_predicate while_paused(0).
:- public while_paused/1.

limit(call_with_inference_limit(_, _, _)).
limit(call_with_depth_limit(_, _, _)).

pauses(Limit) :- limit(Limit).
pauses(transaction(_)).
pauses(transaction(_, _)).
pauses(transaction(_, _, _)).
pauses(snapshot(_)).

% Only the outermost pauses them, so that no limit counts that work or cuts it short.
hook(Head, Wrapped,
     (   nb_current('$wamalu_paused', true)
     ->  Wrapped
     ;   context_module(Module),
         wamalu_hooks:while_paused(Module:Wrapped)
     )) :-
    pauses(Head).
hook(thread_exit(Status), Wrapped,
     ( wamalu_foreign:is_inside_unit -> throw(wamalu_thread_exit(Status)) ; Wrapped )).

% A limit lapses at each answer, and comes back on backtracking.
while_paused(Goal) :-
    new_token(Token),
    b_setval('$wamalu_paused', true),
    setup_call_cleanup(pause(Token, [_], limits), Goal, ( resume(Token), IsDone = true )),
    b_setval('$wamalu_paused', false),
    (   IsDone == true
    ->  true
    ;   ( resume(Token) ; pause(Token, [_], limits), fail )
    ).

install :- current_transaction(_), !.
install :-
    current_prolog_flag(access_level, Old),
    setup_call_cleanup(set_prolog_flag(access_level, system),
                       forall(hook(Head, Wrapped, Body), install(Head, Wrapped, Body)),
                       set_prolog_flag(access_level, Old)).

install(Head, Wrapped, Body) :-
    predicate_property(system:Head, implementation_module(Module)),
    '$wrap_predicate'(Module:Head, wamalu, _, Wrapped, Module:Body).

% A limit that began before the pack was loaded ends unseen, so the pause is for good.
pause_if_limited :-
    prolog_current_frame(Frame),
    (   limit(Limit), prolog_frame_attribute(Frame, parent_goal, system:Limit)
    ->  new_token(Token),
        pause(Token, [_], limits)
    ;   true
    ).

:- initialization(install, now).
:- pause_if_limited.

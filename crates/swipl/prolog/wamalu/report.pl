:- module(wamalu_report, [status/2, report/0, complain/2]).
:- set_module(base(system)).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module(bodies).
:- use_module(calls).
:- use_module(outlines).
:- use_module(requests).
:- use_module(state).

/** <module> Where each predicate runs, and why, in words */

%!  status(?Predicate, ?Status) is nondet.

status(Module:Name/Arity, Status) :-
    Predicate = Module:Name/Arity,
    setof(Predicate, Mode^requested(Predicate, Mode), Predicates),
    member(Predicate, Predicates),
    where(Predicate, Where),
    (   Where = prolog(Reason)
    ->  reason_text(Reason, Text, _),
        Status = prolog(Text)
    ;   Status = Where
    ).

where(_, prolog(unseen)) :- \+ sees_the_program, !.
where(Predicate, Where) :-
    exclusively(( key(Predicate, Key), revise(Key) )),
    (   exclusively(obstacle(Key, Reason))
    ->  Where = prolog(Reason)
    ;   handle(Key, Handle)
    ->  where_offered(Predicate, Handle, Where)
    ;   Where = prolog(unseen)
    ).

% The calls so far decide. Before any, the modes that were named do, or else the mode without
% outputs: it is the one that cannot be taken merely because it raises an instantiation error.
where_offered(Predicate, Handle, Where) :-
    counts(Handle, Calls, Declined),
    (   Calls =:= 0, Declined > 0
    ->  true
    ;   wamalu_foreign:report(Handle, report(none, cause(none, _, _, _)))
    ->  ignore(( likely_mode(Predicate, Outputs), compiles(Handle, Outputs) ))
    ;   true
    ),
    wamalu_foreign:report(Handle, report(Code, Cause)),
    ( Code \== none, ( Calls > 0 ; Declined =:= 0 ) -> Where = unit(Code) ; Where = prolog(Cause) ).

counts(Handle, Calls, Declined) :-
    wamalu_foreign:field(Handle, calls, Calls),
    wamalu_foreign:field(Handle, declined, Declined).

likely_mode(Predicate, Outputs) :-
    requested(Predicate, Mode),
    ( Mode == any -> Outputs = 0 ; output_set(Mode, Outputs) ).

handle_of(Module:Name/Arity, Handle) :- predicate(Name, Arity, Module, Key), handle(Key, Handle).

%!  report is det.

report :-
    findall(Predicate, ( requested(Predicate, Mode), is_of_interest(Predicate, Mode) ), Repeated),
    sort(Repeated, Predicates),
    format("~w~t~28| ~w~t~10+~t~w~14+~t~w~12+~n", [predicate, 'runs in', 'unit calls', declined]),
    maplist(report, Predicates).

is_of_interest(Predicate, Mode) :- ( Mode \== any ; handle_of(Predicate, _) ), !.
is_of_interest(Module:Name/Arity, _) :-
    functor(Head, Name, Arity),
    catch(clause(Module:Head, Body), error(permission_error(_, _, _), _), fail),
    body_goal(Body, Goal),
    is_arithmetic(Goal),
    !.

report(Predicate) :-
    where(Predicate, Where),
    ( Where = unit(Place) -> true ; Place = 'Prolog' ),
    without_user(Predicate, Shown),
    format("~q~t~28| ~w", [Shown, Place]),
    forall(( handle_of(Predicate, Handle), counts(Handle, Calls, Declined) ),
           format("~t~38|~t~D~14+~t~D~12+", [Calls, Declined])),
    nl,
    forall(remark(Predicate, Where, Remark), format("    ~w~n", [Remark])).

remark(Predicate, _, Remark) :-
    setof(Shown, runs_inside(Predicate, Shown), Callers),
    atomic_list_concat(Callers, ', ', List),
    format(string(Remark), "It runs in the unit when called from ~w.", [List]).
remark(Predicate, Where, Remark) :-
    (   Where = prolog(Reason)
    ->  \+ ( Reason == too_short, runs_inside(Predicate, _) )
    ;   handle_of(Predicate, Handle),
        wamalu_foreign:report(Handle, report(_, Reason)),
        Reason \= cause(none, _, _, _)
    ),
    reason_text(Reason, Text, Advice),
    ( format(string(Remark), "Why: ~w.", [Text]) ; format(string(Remark), "Try: ~w.", [Advice]) ).

runs_inside(Module:Name/Arity, Shown) :-
    functor(Head, Name, Arity),
    reaches(Handle, _, Versions),
    memberchk((Module:Head)-_, Versions),
    \+ handle_of(Module:Name/Arity, Handle),
    wamalu_foreign:report(Handle, report(Code, _)),
    Code \== none,
    handle(Caller, Handle),
    shown_key(Caller, Shown).

shown_key(Key, Text) :-
    once(predicate(Name, Arity, Module, Key)),
    without_user(Module:Name/Arity, Plain),
    format(string(Text), "~q", [Plain]).

%!  complain(+Key, +Signs) is det.
%
%   Warns that the unit has not taken a mode that was named.

complain(Key, Signs) :-
    (   exclusively(obstacle(Key, Reason))
    ->  true
    ;   handle(Key, Handle)
    ->  wamalu_foreign:report(Handle, report(_, Reason))
    ;   Reason = unseen
    ),
    once(predicate(Name, Arity, Module, Key)),
    ( Reason == too_short -> true ; print_message(warning, wamalu(refused(Module:Name/Arity, Signs, Reason))) ).

:- multifile prolog:message//1.

prolog:message(wamalu(refused(Module:Name/_, Signs, Reason))) -->
    { Head =.. [Name|Signs],
      without_user(Module:Head, Shown),
      reason_text(Reason, Text, _)
    },
    [ 'wamalu: ~W stays with Prolog: ~w'-[Shown, [quoted(true)], Text] ].

% ---- Reasons, each with what to change ----

reason_text(Reason, Text, Advice) :-
    once(reason(Reason, Format-Arguments, Advice)),
    format(string(Text), Format, Arguments).

reason(too_short, "it has no loop, and takes less time than a call into the unit"-[],
       "make the loop that calls it arithmetic too").
reason(arity(Most), "it has over ~d arguments"-[Most], "pass fewer").
reason(unseen, "a transaction or a reload is in the way"-[], "ask again outside that").
reason(cause(flags, _, _, _), "it was called with an arithmetic flag changed"-[],
       "restore the flag around the call").
reason(cause(unnamed_mode, _, _, _), "it was called in a mode that is not named"-[],
       "name that mode too, or use wamalu_all").
reason(cause(arguments, _, _, Advice),
       "a call had an argument that was neither a finite number nor a variable of its own, nor a proper list of numbers"-[], Advice).
reason(cause(slow, _, Why, Advice), "Prolog was faster: ~w"-[Why], Advice).
reason(cause(further_answers, _, Why, Advice), "Prolog gave a call's further answers: ~w"-[Why], Advice).
reason(cause(_, Culprit, Why, Advice), "~w"-[Text], Advice) :-
    (   predicate(_, Arity, _, Culprit)
    ->  format(atom(Quoted), "~q/~d", [Culprit, Arity]),
        shown_key(Culprit, Shown),
        atomic_list_concat(Parts, Quoted, Why),
        atomic_list_concat(Parts, Shown, Text)
    ;   Text = Why
    ).
reason(fault(Culprit, Why), "~q ~@"-[Shown, format(Format, Arguments)], Advice) :-
    without_user(Culprit, Shown),
    copy_term(Why, Named),
    numbervars(Named, 0, _, [singletons(true)]),
    fault(Named, Culprit, Format-Arguments, Advice).

fault(not_own(undefined), Module:Name/Arity, "is a library predicate that the unit lacks"-[], Advice) :-
    functor(Head, Name, Arity),
    predicate_property(Module:Head, autoload(_)),
    split_it(Advice).
fault(not_own(undefined), _, "is not defined"-[], "define it").
fault(not_own(imported(Module)), _, "belongs to the module ~q"-[Module], "name it there").
fault(not_own(_), _, "is built in"-[], "name a predicate that calls it").
fault(hidden, _, "has clauses that the flag protect_static_code hides"-[], "leave that flag off").
fault(property(Property), _, "has the property `~w`"-[Property],
      "make it a plain static predicate, or keep it out of the loop").
fault(qualified_condition, _, "has a module in front of an if-then, inside a disjunction"-[],
      "qualify the goals inside it").
fault(calls(Indicator), _, "calls ~q, which is not an arithmetic predicate"-[Indicator], Advice) :-
    split_it(Advice).
fault(redefined(Indicator), _, "calls ~q, which the program has redefined"-[Indicator],
      "give your version another name").
fault(argument(Term), _, "passes ~p unevaluated"-[Term], "evaluate it with is/2 first") :-
    compound(Term),
    compound_name_arity(Term, Name, Arity),
    evaluable(Name, Arity).
fault(argument(Term), _, "has ~p where a variable or a number is due, or a list of those"-[Term], Advice) :-
    split_it(Advice).
fault(fold(Term), _, "aggregates ~p"-[Term], "use count, sum/1, max/1 or min/1").
fault(evaluates(roundtoward(_, _)), _, "uses roundtoward/2, where Prolog's answers differ from the unit's"-[],
      "move that goal out of the loop").
fault(evaluates(Term), _, "evaluates ~p, which the unit cannot"-[Term],
      "evaluate it outside the loop, and pass the number in").

split_it("move the work on numbers into a predicate of its own").

without_user(Term, Shown) :- ( Term = user:Plain -> Shown = Plain ; Shown = Term ).

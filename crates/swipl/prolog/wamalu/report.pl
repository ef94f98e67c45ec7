:- module(wamalu_report, [status/2, report/0, warn/3]).
:- set_module(base(system)).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module(bodies).
:- use_module(calls).
:- use_module(placement).

/** <module> Where each predicate runs, and why, in words */

%!  status(?Predicate, ?Status) is nondet.

status(Module:Name/Arity, Status) :-
    Predicate = Module:Name/Arity,
    setof(Predicate, Mode^File^requested(Predicate, Mode, File), Predicates),
    member(Predicate, Predicates),
    where(Predicate, Where),
    (   Where = prolog(Reason)
    ->  reason_text(Predicate, Reason, Text, _),
        Status = prolog(Text)
    ;   Status = Where
    ).

% The calls so far decide. Before any, the modes that were named do, or else the mode without
% outputs: it is the one that cannot be taken merely because it raises an instantiation error.
where(Predicate, Where) :-
    refresh(Predicate),
    once(placed(Predicate, _, Place)),
    (   Place = unit(Blob, _, _)
    ->  wamalu_foreign:usage(Blob, Calls, Code),
        (   given_back(Blob, Reason) -> Where = prolog(Reason)
        ;   Calls > 0 -> Where = unit(Code)
        ;   aggregate_all(max(Count, Why), declined(Blob, Why, Count), max(_, Reason))
        ->  Where = prolog(Reason)
        ;   is_paused(Predicate) -> Where = prolog(limits)
        ;   likely_mode(Predicate, Outputs), \+ refusal(Blob, Outputs, _) -> Where = unit(Code)
        ;   once(likely_mode(Predicate, Outputs)),
            refusal(Blob, Outputs, Reason),
            Where = prolog(Reason)
        )
    ;   Where = Place
    ).

likely_mode(Predicate, Outputs) :-
    requested(Predicate, Mode, _),
    ( Mode = named(Signs) -> output_set(Signs, Outputs) ; Outputs = 0 ).

%!  report is det.

report :-
    findall(Predicate, ( requested(Predicate, Mode, _), is_of_interest(Predicate, Mode) ), Repeated),
    sort(Repeated, Predicates),
    format("~w~t~28| ~w~t~10+~t~w~14+~t~w~12+~n", [predicate, 'runs in', 'unit calls', declined]),
    maplist(report, Predicates).

is_of_interest(_, named(_)) :- !.
is_of_interest(Predicate, _) :- placed(Predicate, _, unit(_, _, _)), !.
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
    forall(placed(Predicate, _, unit(Blob, _, _)),
           ( wamalu_foreign:usage(Blob, Calls, _),
             aggregate_all(sum(Count), declined(Blob, _, Count), Declined),
             format("~t~38|~t~D~14+~t~D~12+", [Calls, Declined])
           )),
    nl,
    forall(remark(Predicate, Where, Remark), format("    ~w~n", [Remark])).

remark(Predicate, _, Remark) :-
    setof(Shown, runs_inside(Predicate, Shown), Callers),
    atomic_list_concat(Callers, ', ', List),
    format(string(Remark), "It runs in the unit when called from ~w.", [List]).
remark(Predicate, Where, Remark) :-
    (   Where = prolog(Reason),
        \+ ( Reason == too_short, runs_inside(Predicate, _) )
    ;   placed(Predicate, _, unit(Blob, _, _)),
        declined(Blob, Reason, _),
        Where \== prolog(Reason)
    ),
    reason_text(Predicate, Reason, Text, Advice),
    ( format(string(Remark), "Why: ~w.", [Text]) ; format(string(Remark), "Try: ~w.", [Advice]) ).

runs_inside(Predicate, Shown) :-
    reaches(Caller, Predicate),
    Caller \== Predicate,
    is_handed_over(Caller, Blob),
    wamalu_foreign:usage(Blob, Calls, _),
    Calls > 0,
    without_user(Caller, Plain),
    format(string(Shown), "~q", [Plain]).

%!  warn(+Predicate, +Signs, +Reason) is det.

warn(Predicate, Signs, Reason) :- print_message(warning, wamalu(refused(Predicate, Signs, Reason))).

:- multifile prolog:message//1.

prolog:message(wamalu(refused(Module:Name/Arity, Signs, Reason))) -->
    { Head =.. [Name|Signs],
      without_user(Module:Head, Shown),
      reason_text(Module:Name/Arity, Reason, Text, _)
    },
    [ 'wamalu: ~W stays with Prolog: ~w'-[Shown, [quoted(true)], Text] ].

% ---- Reasons, each with what to change ----

reason_text(Predicate, Reason, Text, Advice) :-
    once(reason(Reason, Predicate, Format-Arguments, Advice)),
    format(string(Text), Format, Arguments).

reason(too_short, _, "it has no loop, and takes less time than a call into the unit"-[], Advice) :-
    hand_over_the_loop(Advice).
reason(slow, _, "its calls were timed, and Prolog was faster"-[], Advice) :-
    hand_over_the_loop(Advice).
reason(arity(Most), _, "it has over ~d arguments"-[Most], "pass fewer").
reason(changes, _, "its module changed between calls too often"-[],
       "assert into another module").
reason(limits, _, "it ran under a limit on depth or inferences, or during a transaction"-[],
       "use call_with_time_limit/2, or calculate before the transaction").
reason(refused(Text), _, "~w"-[Text], "bind each output to a number on every path, and only once").
reason(declined(further_answers, _), _,
       "Prolog gave a call's further answers, to save time or memory"-[],
       "cut the choice points that are not needed").
reason(declined(flags, _), _, "it was called with an arithmetic flag changed"-[],
       "restore the flag around the call").
reason(declined(error, _), _,
       "a call met an error, one of the unit's limits, or a result that is left to Prolog"-[],
       "test for that case before the call").
reason(declined(arguments, _), _,
       "a call had an argument that was neither a finite number nor a variable of its own"-[],
       "evaluate inputs with is/2 before the call, and constrain outputs after it").
reason(declined(unnamed_mode, Outputs), Predicate, "it was called as ~q, a mode not named"-[Head],
       "name that mode too, or use wamalu_all") :-
    mode_head(Predicate, Outputs, Head).
reason(declined(refused_mode, Outputs), Predicate,
       "it was called as ~q, and ~w"-[Head, Text], Advice) :-
    mode_head(Predicate, Outputs, Head),
    placed(Predicate, _, unit(Blob, _, _)),
    refusal(Blob, Outputs, Refusal),
    reason(Refusal, Predicate, _-[Text], Advice).
reason(fault(Culprit, Why), _, "~q ~@"-[Shown, format(Format, Arguments)], Advice) :-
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
fault(hidden, _, "has clauses that the flag iso or protect_static_code hides"-[],
      "set the flag after loading").
fault(property(Property), _, "has the property `~w`"-[Property],
      "make it a plain static predicate, or keep it out of the loop").
fault(qualified_condition, _, "has a module in front of an if-then, inside a disjunction"-[],
      "qualify the goals inside it").
fault(calls(Indicator), _, "calls ~q, which is not an arithmetic predicate"-[Indicator], Advice) :-
    split_it(Advice).
fault(redefined(Indicator), _, "calls ~q, which the program has redefined"-[Indicator],
      "give your version another name").
fault(argument(Term), _, "has ~p where a variable or a number is due"-[Term], Advice) :-
    split_it(Advice).
fault(fold(Term), _, "aggregates ~p"-[Term], "use count, sum/1, max/1 or min/1").
fault(evaluates(Term), _, "evaluates ~p, which the unit cannot"-[Term],
      "evaluate it outside the loop, and pass the number in").

split_it("move the work on numbers into a predicate of its own").
hand_over_the_loop("make the loop that calls it arithmetic too").

mode_head(_:Name/Arity, Outputs, Head) :-
    findall(Sign,
            ( between(1, Arity, Place),
              ( getbit(Outputs, Place - 1) =:= 1 -> Sign = (-) ; Sign = (+) )
            ),
            Signs),
    Head =.. [Name|Signs].

without_user(Term, Shown) :- ( Term = user:Plain -> Shown = Plain ; Shown = Term ).

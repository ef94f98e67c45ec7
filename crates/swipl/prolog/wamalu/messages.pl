:- module(wamalu_messages, [reason_text/2]).

/** <module> Why a predicate stays with Prolog, in words */

:- multifile prolog:message//1.

prolog:message(wamalu(refused(Module:Name/_, Mode, Reason))) -->
    { Head =.. [Name|Mode],
      without_user(Module:Head, Shown),
      reason_text(Reason, Text)
    },
    [ 'wamalu: ~W stays with Prolog: ~w'-[Shown, [quoted(true)], Text] ].

%!  reason_text(+Reason, -Text:string) is det.

reason_text(Text, Text) :- string(Text), !.
reason_text(too_short, "it has no loop, and takes less time than a call into the unit").
reason_text(arity(Most), Text) :- format(string(Text), "it has over ~d arguments", [Most]).
reason_text(fault(Predicate, Fault), Text) :-
    without_user(Predicate, Shown),
    copy_term(Fault, Named),
    numbervars(Named, 0, _, [singletons(true)]),
    fault_words(Named, Format, Arguments),
    format(string(Text), "~q ~@", [Shown, format(Format, Arguments)]).

fault_words(undefined, "is not defined", []).
fault_words(imported(Module), "belongs to the module ~q, so name it there", [Module]).
fault_words(hidden, "has clauses that the flag iso or protect_static_code hides", []).
fault_words(property(Property), "has the property `~w`", [Property]).
fault_words(calls(Indicator), "calls ~q, which is not an arithmetic predicate", [Indicator]).
fault_words(argument(Term), "has ~p where a variable or a number is due", [Term]).
fault_words(evaluates(Term), "evaluates ~p, which the unit cannot", [Term]).

without_user(Term, Shown) :- ( Term = user:Plain -> Shown = Plain ; Shown = Term ).

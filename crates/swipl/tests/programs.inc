% Loads programs from files, as a user would, and collects what they warn of.

:- thread_local heard/1.

hear(Lines) :-
    with_output_to(string(Text), print_message_lines(current_output, '', Lines)),
    assertz(heard(Text)).

% Writes the terms as the file of a module, and loads it. A second call reloads it.
load_program(Module, Terms) :- load_program(Module, Terms, []).

load_program(Module, Terms, Warnings) :-
    program_file(Module, File),
    setup_call_cleanup(open(File, write, Out),
                       forall(member(Term, [ (:- module(Module, [])),
                                             (:- use_module(library(wamalu)))
                                           | Terms
                                           ]),
                              portray_clause(Out, Term)),
                       close(Out)),
    context_module(Here),
    Listener = (user:thread_message_hook(wamalu(_), warning, Lines) :- Here:hear(Lines)),
    setup_call_cleanup(asserta(Listener, Hook), load_files(File, []), erase(Hook)),
    findall(Text, retract(heard(Text)), Warnings).

:- dynamic known_file/2.

program_file(Module, File) :- known_file(Module, File), !.
program_file(Module, File) :-
    tmp_file_stream(File, Out, [extension(pl)]),
    close(Out),
    assertz(known_file(Module, File)).

% What a goal comes to: its answers, or its error.
outcome(Goal, Outcome) :-
    strip_module(Goal, _, Plain),
    catch(findall(Plain, Goal, Outcome), Error, Outcome = Error).

:- meta_predicate with_flag(+, +, 0).
with_flag(Flag, Value, Goal) :-
    ( current_prolog_flag(Flag, Old) -> true ; Old = infinite ),
    setup_call_cleanup(set_prolog_flag(Flag, Value), once(Goal), set_prolog_flag(Flag, Old)).

inferences(Goal, Count) :-
    statistics(inferences, Before),
    once(Goal),
    statistics(inferences, After),
    Count is After - Before.

% The unit has answered a call of the goal, and declined none.
in_unit(Goal) :-
    counts(_, Calls, Declined),
    once(Goal),
    counts(_, MoreCalls, Declined),
    MoreCalls > Calls.

in_prolog(Goal) :- counts(_, Calls, _), once(Goal), counts(_, Calls, _).

calls_in_unit(Module, Calls) :- counts(Module, Calls, _).

counts(Module, Calls, Declined) :-
    aggregate_all(r(sum(C), sum(D)),
                  ( handle_in(Module, Handle),
                    wamalu_foreign:field(Handle, calls, C),
                    wamalu_foreign:field(Handle, declined, D)
                  ),
                  r(Calls, Declined)).

% Short and declined calls would soon give a module's predicates back, and leave nothing to compare.
keep_in_unit(Module) :- forall(handle_in(Module, Handle), wamalu_foreign:credit(Handle, 1 000 000 000 000)).

handle_in(Module, Handle) :- wamalu_outlines:predicate(_, _, Module, Key), wamalu_outlines:handle(Key, Handle).

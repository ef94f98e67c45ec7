% Any change to a predicate in the unit, or to one that it calls, counts from the next call.

:- module(change_tests, []).
:- use_module(library(plunit)).
:- use_module(library(prolog_wrap)).
:- use_module(library(time)).
:- use_module(library(wamalu)).
:- include('programs.inc').

loop(Step, [ (:- wamalu_all),
             (loop(0, S, S) :- !),
             (loop(N, A, S) :- Call, M is N - 1, loop(M, B, S))
           ]) :-
    ( Step = Module:Name -> Call = Module:Goal ; Name = Step, Call = Goal ),
    Goal =.. [Name, A, B].

step(Size, (step(A, B) :- B is A + Size)).

% Loads a loop that adds 1 in each round, and sees that the unit runs it.
fresh_loop(Module) :-
    gensym(changing, Module),
    loop(step, Loop),
    step(1, Step),
    load_program(Module, [Step|Loop]),
    in_unit(Module:loop(200, 0, 200)).

change(M, abolish(M:down/2), error(existence_error(_, _), _)).
change(M, ( program_file(M, File), unload_file(File) ), error(existence_error(_, _), _)).
change(M, ( dynamic(M:down/2), asserta(M:( down(1, 7) :- ! )) ), [down(2, 7)]).
change(M, load_program(M, [down(_, 8)]), [down(2, 8)]).
change(M, wrap_predicate(M:down(N, X), other, Wrapped, ( N == 1 -> X = 9 ; Wrapped )), [down(2, 9)]).

:- begin_tests(changes).

test(a_transaction_only_pauses_the_unit, [forall(member(Transaction, [transaction, snapshot]))]) :-
    fresh_loop(M),
    call(Transaction, change_tests:in_prolog(M:loop(200, 0, 200))),
    in_unit(M:loop(200, 0, 200)).
test(made_dynamic, S == 400) :-
    fresh_loop(M),
    step(2, Step),
    dynamic(M:step/2), retractall(M:step(_, _)), assertz(M:Step),
    M:loop(200, 0, S).
test(a_clause_is_retracted, fail) :-
    fresh_loop(M),
    dynamic(M:step/2), retractall(M:step(_, _)),
    M:loop(200, 0, _).
test(abolished, [forall(member(Victim, [step/2, loop/3])), error(existence_error(procedure, _:Victim))]) :-
    fresh_loop(M),
    abolish(M:Victim),
    M:loop(200, 0, _).
test(abolished_and_compiled_again, S == 400) :-
    fresh_loop(M),
    step(2, Step),
    abolish(M:step/2), assertz(M:Step), compile_predicates([M:step/2]),
    M:loop(200, 0, S),
    in_unit(M:loop(200, 0, S)).
test(a_callee_is_unloaded, true(Outcome \= [_])) :-
    step(1, Step),
    load_program(unloaded, [Step]),
    loop(unloaded:step, Loop),
    load_program(left_behind, Loop),
    in_unit(left_behind:loop(200, 0, 200)),
    program_file(unloaded, File),
    unload_file(File),
    outcome(left_behind:loop(200, 0, _), Outcome).
test(wrapped, [forall(member(Head-Calls, [step(_, _)-200, loop(_, _, _)-201])), Seen == Calls]) :-
    fresh_loop(M),
    flag(seen, _, 0),
    wrap_predicate(M:Head, counter, Wrapped, ( flag(seen, N, N + 1), Wrapped )),
    M:loop(200, 0, 200),
    flag(seen, Seen, Seen).
test(an_inherited_callee_is_overridden, S == 400) :-
    step(1, One),
    step(2, Two),
    loop(step, Loop),
    load_program(ancestor, [One]),
    load_program(heir, [(:- add_import_module(heir, ancestor, start))|Loop]),
    in_unit(heir:loop(200, 0, 200)),
    assertz(heir:Two),
    heir:loop(200, 0, S).
test(other_changes_do_not_matter) :-
    fresh_loop(M),
    assertz(M:other),
    in_unit(M:loop(200, 0, 200)).
test(a_callee_comes_later) :-
    loop(late:step, Loop),
    load_program(waiting, Loop),
    step(1, Step),
    load_program(late, [Step]),
    in_unit(waiting:loop(200, 0, 200)).
test(a_reload_drops_a_clause_before_a_directive, Seen == no) :-
    Down = [(:- wamalu_all), (p(N) :- N > 0, M is N - 1, p(M))],
    append(Down, [p(0)], Whole),
    load_program(shrinking, Whole),
    in_unit(shrinking:p(200)),
    append(Down, [(:- ( p(200) -> nb_setval(seen, yes) ; nb_setval(seen, no) ))], Part),
    load_program(shrinking, Part),
    nb_getval(seen, Seen).
test(a_long_loop_runs_in_an_edited_file, Status == true) :-
    fresh_loop(M),
    loop(other_step, Loop),
    append(Loop, [(other_step(A, B) :- B is A + 2), (:- loop(300000, 0, 600000))], Edited),
    thread_create(change_tests:load_program(M, Edited), Thread, [stack_limit(4 000 000)]),
    thread_join(Thread, Status).
test(a_predicate_that_prolog_runs_is_tabled_later, F == 354224848179261915075) :-
    load_program(tabled_later, [ (:- wamalu(fib(+,+))),
                                 (fib(N, X) :- N < 2, !, X = N),
                                 (fib(N, X) :- A is N - 1, B is N - 2, fib(A, Y), fib(B, Z), X is Y + Z)
                               ]),
    in_prolog(tabled_later:fib(10, _)),
    table(tabled_later:fib/2),
    call_with_time_limit(60, tabled_later:fib(100, F)).
test(a_copy_follows_each_change, [forall(change(M, Change, Expected)), Found = Expected]) :-
    gensym(copied, M),
    load_program(M, [(:- wamalu(down(+,+))), (down(0, 0) :- !), (down(N, X) :- L is N - 1, down(L, X))]),
    % A mode that is not named soon gives it back.
    forall(between(1, 5000, _), M:down(2, _)),
    call(Change),
    outcome(M:down(2, _), Found).
test(a_compiled_file_is_handed_over) :-
    fresh_loop(M),
    program_file(M, File),
    qcompile(change_tests:File),
    unload_file(File),
    file_name_extension(Base, _, File),
    file_name_extension(Base, qlf, Compiled),
    call_cleanup(load_files(change_tests:Compiled, []), delete_file(Compiled)),
    in_unit(M:loop(200, 0, 200)).
test(the_unit_comes_back_after_a_limit) :-
    fresh_loop(M),
    call_with_inference_limit(M:loop(200, 0, _), 100, inference_limit_exceeded),
    in_unit(M:loop(200, 0, _)),
    call_with_depth_limit(member(_, [a, b]), 100, _),
    in_unit(M:loop(200, 0, _)),
    !.

:- end_tests(changes).

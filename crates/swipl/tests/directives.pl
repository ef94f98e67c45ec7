% Where the directives make a predicate run, and that it answers as before.

:- module(directive_tests, []).
:- use_module(library(plunit)).
:- use_module(library(time)).
:- use_module(library(wamalu)).
:- include('programs.inc').

fib([ fib(0, 0),
      fib(1, 1),
      (fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, FA), fib(B, FB), F is FA + FB)
    ]).

% Applies Y is Expression to X, a given number of times.
loop(X, Expression, [ (loop(0, Z, Z) :- !),
                      (loop(N, X, Z) :- Y is Expression, M is N - 1, loop(M, Y, Z))
                    ]).

load_loop(Module, X, Expression) :-
    loop(X, Expression, Clauses),
    load_program(Module, [(:- wamalu(loop(+,+,-)))|Clauses]).

:- begin_tests(handing_over).

test(named, F-Status == 832040-unit(native)) :-
    fib(Clauses),
    load_program(named, [(:- wamalu(fib(+,-)))|Clauses]),
    wamalu_status(named:fib/2, unit(bytecode)),
    in_unit(named:fib(30, F)),
    wamalu_status(named:fib/2, Status),
    \+ named:fib(-1, _),
    aggregate_all(count, clause(named:fib(_, _), _), 3).
test(several_modes) :-
    fib(Clauses),
    load_program(modes, [(:- wamalu([fib(+,-), fib(+,+)]))|Clauses]),
    in_unit(modes:fib(20, 6765)),
    in_unit(\+ modes:fib(20, 6765.0)),
    in_unit(modes:fib(20, _)).
test(unfit_calls, L == [0-0, 1-1]) :-
    fib(Clauses),
    load_program(unfit, [(:- wamalu(fib(+,-)))|Clauses]),
    in_prolog(unfit:fib(15, 610)),
    in_prolog(( unfit:fib(10 + 5, F), F == 610 )),
    in_prolog(( freeze(G, G > 0), unfit:fib(15, G) )),
    findall(N-R, limit(2, unfit:fib(N, R)), L).
test(one_variable_for_two_outputs, R == 2) :-
    load_program(shared, [ (:- wamalu(p(+,-,-))),
                           (p(0, A, B) :- ( A = 1, B = 2 -> true ; A = 2, B = 2 ), !),
                           (p(N, C, D) :- M is N - 1, p(M, C, D))
                         ]),
    in_unit(shared:p(200, _, _)),
    in_prolog(shared:p(200, R, R)).
test(a_declined_loop_keeps_no_frames) :-
    load_loop(flat, X, X + 1),
    thread_create(flat:loop(300000, 0, 300000), Thread, [stack_limit(1 000 000)]),
    thread_join(Thread).
test(numbers_of_any_size,
     forall(member(E, [3, 2^63, -(2^200), 1r3, -(2^63) rdiv 3, 5 rdiv 2^90, 0.5]))) :-
    load_loop(sizes, X, -X * 3r2),
    Start is E,
    in_unit(sizes:loop(201, Start, End)),
    in_prolog(sizes:loop(201, Start, End)).
test(results_of_every_form, forall(member(E, [-7, 2^64, -(2^200), -1r3, -(2^63) rdiv 3, -0.0]))) :-
    load_loop(forms, X, X),
    Start is E,
    in_unit(forms:loop(200, Start, End)),
    End == Start.
test(wide_results_make_the_stack_grow) :-
    load_loop(wide, X, X + 1),
    Start is 2^62,
    length(Ends, 100000),
    thread_create(maplist(wide:loop(50, Start), Ends), Thread),
    thread_join(Thread).
test(a_directive_can_call_it) :-
    fib(Clauses),
    append([(:- wamalu(fib(+,-)))|Clauses], [(:- directive_tests:in_unit(early:fib(20, _)))], Terms),
    load_program(early, Terms).
test(asked_for_later) :-
    fib(Clauses),
    load_program(later, Clauses),
    wamalu(later:fib(+,-)),
    in_unit(later:fib(20, _)).
test(a_short_predicate_stays, Y == 4) :-
    load_program(short, [(:- wamalu(p(+,-))), (p(A, B) :- B is A * 2)]),
    wamalu_status(short:p/2, prolog(_)),
    short:p(2, Y).
test(every_predicate, Places == [either-prolog, fib-unit, say-prolog]) :-
    fib(Clauses),
    load_program(every, [(:- wamalu_all), (say(X) :- print(X)), either(1), either(_)|Clauses]),
    in_unit(every:fib(20, _)),
    in_unit(every:fib(20, 6765)),
    setof(Name-Place, A^S^( wamalu_status(every:Name/A, S), functor(S, Place, _) ), Places).
test(an_import_is_overridden, Y == 200) :-
    with_flag(warn_override_implicit_import, false,
              load_program(own, [ (:- use_module(library(lists))),
                                  (:- wamalu(nth0(+,+,-))),
                                  (nth0(0, S, S) :- !),
                                  (nth0(N, A, C) :- M is N - 1, B is A + 1, nth0(M, B, C))
                                ])),
    in_unit(own:nth0(200, 0, Y)).
test(bad_mode, error(domain_error(wamalu_modes, p(x)))) :- wamalu(p(x)).
test(no_mode, error(instantiation_error)) :- wamalu(_).

:- end_tests(handing_over).

:- begin_tests(shapes).

shape([(p(0, 1) :- !), (p(N, F) :- N > 0, M is N - 1, p(M, G), F is N * G)]).
shape([(p(N, F) :- N > 0, M is N - 1, p(M, G), F is G + N), p(0, 0)]).
shape([p(1, 1), (p(N, F) :- N > 1, M is N - 1, p(M, F))]).
shape([p(0, 0), (p(N, F) :- N > 0, M is N - 1, p(M, G), !, G < 17, F is G + 1)]).
shape([(p(N, F) :- ( N =< 0 -> F = N ; q(N, M), p(M, F) )), (q(A, B) :- B is A - 1)]).
shape([(p(N, F) :- N < 1, !, F = N),
       (p(N, F) :- M is N - 1, \+ M =:= 30, p(M, G), F is G + 1 // (20 - N))]).
shape([(p(N, F) :- N > 0, M is N - 1, ( M < 3 -> !, F = 7 ; fail )),
       (p(N, F) :- ( N < 1 -> F = 0 ; M is N - 1, p(M, F) ))]).
shape([(p(0, 0) :- !), (p(N, 0) :- N > 0, M is N - 1, p(M, 0))]).
shape([(p(N, F) :- N = 0, !, F = N), (p(N, F) :- M is N - 1, p(M, G), F is G + 1)]).
shape([(p(N, F) :- N = 0, F = 1, N < F), (p(N, F) :- N > 0, M is N - 1, p(M, F))]).
shape([(p(N, F) :- N < 2, !, F = N), (p(N, F) :- A is N - 1, B is N // 8, p(A, X), p(B, Y), F is X + Y)]).
shape([(p(N, F) :- q(N, 1, F)), (q(0, F, F) :- !), (q(N, G, F) :- N > 0, H is G + N, M is N - 1, q(M, H, F))]).
shape([(p(0, 0) :- !), (p(N, F) :- N > 0, M is N - 1, q(M, F)),
       (q(0, 1) :- !), (q(N, F) :- N > 0, M is N - 1, p(M, F))]).
shape([(p(N, F) :- ( q(N) -> F = 1 ; F = 0 )), (q(0) :- !), (q(N) :- N > 1, M is N - 2, q(M))]).
shape([(p(N, 1) :- \+ q(N)), (q(0) :- !), (q(N) :- N > 1, M is N - 2, q(M))]).
shape([(p(N, F) :- F is N mod 2, q(N)), (q(0) :- !), (q(N) :- N > 2, M is N - 3, q(M))]).
shape([(p(N, F) :- ( N < 1, F = 0 ; N >= 1, M is N - 1, p(M, G), F is 1 - G ))]).

test(agree_at_every_length, forall(( shape(Clauses), member(Optimise, [true, false]) ))) :-
    gensym(shape, Module),
    gensym(shape, Alone),
    with_flag(optimise, Optimise,
              ( load_program(Module, [(:- wamalu(p(+,-)))|Clauses], _),
                load_program(Alone, Clauses)
              )),
    forall(( between(0, 40, N), member(F, [_, 0, 1]) ),
           ( outcome(Alone:p(N, F), Expected),
             outcome(Module:p(N, F), Found),
             assertion(Found =@= Expected)
           )),
    in_unit(ignore(Module:p(200, _))).
test(a_constraint_wakes_once, forall(( member(N, [1, 3, 200]), member(Optimise, [true, false]) ))) :-
    gensym(waking, Module),
    with_flag(optimise, Optimise,
              load_program(Module, [ (:- wamalu([p(+,-), q(+,-)])),
                                     (p(K, F) :- F is K + 1, q(K, _)),
                                     (q(0, 0) :- !),
                                     (q(K, F) :- M is K - 1, q(M, F))
                                   ])),
    forall(member(Name, [p, q]),
           ( with_output_to(string(Text), ( freeze(X, write(woken)), call(Module:Name, N, X) )),
             assertion(Text == "woken")
           )).

:- end_tests(shapes).

:- begin_tests(refusals).

refusal([(p(X, X) :- print(X))], "calls print/1").
refusal([(p(X, Y) :- q(X, Y))], "q/2 is not defined").
refusal([p(_, none)], "has none where a variable or a number is due").
refusal([(:- dynamic(p/2)), p(X, X)], "`dynamic`").
refusal([(:- table(p/2)), p(X, X)], "`tabled`").
refusal([(p(X, Y) => Y = X)], "`ssu`").
refusal([(p(X, Y) :- Y is X + Term)], "which the unit cannot") :-
    member(Term, [random(9), random_float, cputime, roundtoward(1 / 3, to_zero), "a", [1]]).

test(warn_once_with_the_reason, forall(refusal(Clauses, Reason))) :-
    gensym(refused, Module),
    load_program(Module, [(:- wamalu(p(+,-)))|Clauses], [Warning]),
    once(sub_string(Warning, _, _, _, Reason)),
    wamalu_status(Module:p/2, prolog(_)).

:- end_tests(refusals).

:- begin_tests(errors_and_flags).

test(the_error_is_prologs, forall(member(Start, [100, 100.0, a, _]))) :-
    loop(X, X - 1 + 0 // X, Clauses),
    load_program(failing, [(:- wamalu(loop(+,+,-)))|Clauses]),
    load_program(failing_alone, Clauses),
    outcome(failing:loop(200, Start, _), Error),
    outcome(failing_alone:loop(200, Start, _), Expected),
    assertion(Error = error(_, _)),
    Error =@= Expected.
test(endless_recursion, error(resource_error(_))) :-
    with_flag(stack_limit, 8 000 000,
              ( load_program(deep, [(:- wamalu(p(+,-))), (p(X, Z) :- p(X, Y), Z is Y + 1)]),
                deep:p(1, _)
              )).
test(a_flag_that_matters, Y-Z == 1r2-0.5) :-
    load_loop(halving, X, X / 2),
    Start is 2^199,
    with_flag(prefer_rationals, true, halving:loop(200, Start, Y)),
    in_unit(halving:loop(200, Start, Z)).
test(a_flag_that_does_not) :-
    load_loop(counting, X, X + 1),
    with_flag(prefer_rationals, true, in_unit(counting:loop(200, 1, _))).

:- end_tests(errors_and_flags).

:- begin_tests(reloading).

test(new_clauses, A-B == 200-400) :-
    load_loop(edited, X, X + 1),
    in_unit(edited:loop(200, 0, _)),
    load_loop(edited, X, X + 1),
    in_unit(edited:loop(200, 0, A)),
    load_loop(edited, X, X + 2),
    in_unit(edited:loop(200, 0, B)).
test(survives_garbage_collection) :-
    forall(between(1, 20, Step),
           ( load_loop(collected, X, X + Step),
             garbage_collect_clauses,
             garbage_collect_atoms,
             Sum is 200 * Step,
             in_unit(collected:loop(200, 0, Y)),
             Y == Sum
           )).
test(the_directive_is_removed, Y == 600) :-
    load_loop(removed, X, X + 1),
    loop(X, X + 3, Clauses),
    load_program(removed, Clauses),
    in_prolog(removed:loop(200, 0, Y)),
    \+ wamalu_status(removed:loop/3, _).
test(a_callee_in_another_file, A-B-C == 200-400-600) :-
    loop(X, X + 1, One),
    loop(X, X + 2, Two),
    loop(X, X + 3 + 0 * random(2), Three),
    load_program(callee, One),
    load_program(caller, [(:- wamalu(loop(+,+,-))), (loop(N, S, R) :- callee:loop(N, S, R))]),
    in_unit(caller:loop(200, 0, A)),
    load_program(callee, Two),
    in_unit(caller:loop(200, 0, B)),
    load_program(callee, Three, [_]),
    in_prolog(caller:loop(200, 0, C)).

:- end_tests(reloading).

:- begin_tests(signals_and_threads).

load_endless :- load_program(endless, [(:- wamalu(p(+))), (p(X) :- Y is X xor 1, p(Y))]).

test(time_limit, Ball == time_limit_exceeded) :-
    load_endless,
    catch(call_with_time_limit(0.1, endless:p(0)), Ball, true).
test(a_handler_can_call_in, throws(got(200))) :-
    load_endless,
    load_loop(inner, X, X + 1),
    Handler = ( garbage_collect, in_unit(inner:loop(200, 0, Y)), throw(got(Y)) ),
    alarm(0.05, Handler, _, [remove(true)]),
    endless:p(0).
test(another_thread_stops_it, Status == exception(stop)) :-
    load_endless,
    thread_create(endless:p(0), Thread),
    sleep(0.05),
    thread_signal(Thread, throw(stop)),
    thread_join(Thread, Status).
test(threads_share_it_while_it_is_reloaded) :-
    load_loop(busy, X, X + 1),
    findall(Thread,
            ( member(E, [0, 2^62, 2^200, 1r3]),
              Start is E,
              End is Start + 50,
              thread_create(forall(between(1, 5000, _), ( busy:loop(50, Start, R), R == End )),
                            Thread)
            ),
            Threads),
    forall(between(1, 5, _), load_loop(busy, X, X + 1)),
    maplist(thread_join, Threads).

:- end_tests(signals_and_threads).

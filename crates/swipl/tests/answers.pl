% Several answers, the library, and giving a predicate back where the unit does not pay.

:- module(answer_tests, []).
:- use_module(library(plunit)).
:- use_module(library(time)).
:- use_module(library(wamalu)).
:- include('programs.inc').

load_all(Module, Clauses) :- with_flag(optimise, true, load_program(Module, [(:- wamalu_all)|Clauses])).

divisor((divisor(N, D) :- between(1, N, D), N mod D =:= 0)).

count_down([(down(0) :- !), (down(N) :- M is N - 1, down(M))]).

report(Text) :- with_output_to(string(Text), wamalu_report).

has(Text, Part) :- once(sub_string(Text, _, _, _, Part)).

:- begin_tests(answers).

test(in_order, Ds == [1, 2, 4, 1009, 2018, 4036]) :-
    divisor(Divisor),
    load_all(divisors, [Divisor]),
    in_unit(findall(D, divisors:divisor(4036, D), Ds)).
test(pending_calls_nest, Count == 18) :-
    divisor(Divisor),
    load_all(nested, [Divisor]),
    aggregate_all(count, ( nested:divisor(4036, A), nested:divisor(A, _) ), Count).
test(pending_calls_are_bounded, Sums == [0, 1]) :-
    load_all(pending, [(p(0, X) :- between(0, 1, X)), (p(N, X) :- N > 0, M is N - 1, p(M, X), X >= 0)]),
    length(Xs, 20000),
    findall(Sum, limit(2, ( maplist(pending:p(20), Xs), sum_list(Xs, Sum) )), Sums),
    calls_in_unit(pending, Calls),
    between(5000, 10000, Calls).
test(a_thread_that_exits_leaves_no_pending_call) :-
    load_all(exiting, [(p(X) :- between(1, 1000, X), X mod 400 =:= 0)]),
    length(Xs, 2000),
    forall(between(1, 6, _),
           ( thread_create(( maplist(exiting:p, Xs), thread_exit(done) ), Thread), thread_join(Thread, exited(done)) )),
    calls_in_unit(exiting, 12000).
test(an_error_comes_after_the_answers_before_it, Seen == [-3, -6, error]) :-
    load_all(late_error, [(p(Y) :- between(-2, 2, X), Y is 6 // X)]),
    findall(Y, catch(late_error:p(Y), error(evaluation_error(_), _), Y = error), Seen),
    calls_in_unit(late_error, 1).
test(an_endless_search_is_interrupted, Ball == time_limit_exceeded) :-
    load_all(searching, [(p(X) :- between(1, inf, X), X < 3)]),
    catch(call_with_time_limit(0.1, forall(searching:p(_), true)), Ball, true).
test(the_programs_own_library_wins, A-B == 0-5050) :-
    load_all(others, [(sum(N, S) :- aggregate_all(sum(I), between(1, N, I), S))]),
    load_all(own_library, [ (between(_, _, 0)),
                            (p(X, Y) :- aggregate_all(sum(I), between(1, 100, I), X), others:sum(100, Y))
                          ]),
    in_unit(own_library:p(A, B)).
test(the_maximum_of_nothing, Found =@= Expected) :-
    Goal = aggregate_all(max(X + 1), between(1, N, X), Max),
    load_all(nothing, [(p(N, Max) :- Goal)]),
    in_unit(nothing:p(200, 201)),
    nothing:p(0, Found),
    aggregate_all(max(Y + 1), between(1, 0, Y), Expected).

:- end_tests(answers).

:- begin_tests(measuring).

test(short_calls_are_given_back) :-
    count_down(Down),
    load_all(brief, Down),
    forall(between(1, 200000, _), brief:down(0)),
    wamalu_status(brief:down/1, prolog(Reason)),
    has(Reason, "Prolog was faster"),
    in_prolog(brief:down(1000)).
test(longer_calls_are_kept) :-
    count_down(Down),
    load_all(longer, Down),
    % In a debug build of the unit, only native code beats Prolog.
    longer:down(1 000 000),
    forall(between(1, 50000, _), longer:down(1000)),
    calls_in_unit(longer, 50001).
test(declined_calls_are_given_back) :-
    count_down(Down),
    load_all(unfit_often, Down),
    forall(between(1, 1000, _), unfit_often:down(0 + 1)),
    in_prolog(unfit_often:down(200)).
test(a_large_predicate_earns_its_code_within_one_call) :-
    findall(weight(N, N), between(0, 4999, N), Table),
    load_all(earning, [ (total(0, S, S) :- !),
                        (total(N, A, S) :- K is N mod 1000, weight(K, W), B is A + W, M is N - 1, total(M, B, S))
                      | Table
                      ]),
    in_prolog(earning:total(1, 0, 1)),
    thread_create(earning:total(2000000, 0, 999000000), Thread, [stack_limit(1 000 000)]),
    thread_join(Thread),
    calls_in_unit(earning, 1).
test(a_named_mode_is_compiled_whatever_its_size, S == 55) :-
    findall(weight(N, N), between(1, 2000, N), Table),
    load_program(huge, [ (:- wamalu(total(+,-))),
                         (total(N, Sum) :- aggregate_all(sum(W), ( between(1, N, K), weight(K, W) ), Sum))
                       | Table
                       ]),
    in_unit(huge:total(10, S)).
test(a_generator_is_given_back_between_answers, Sum == 20000100000) :-
    load_all(enumerating, [(count(N, X) :- between(1, N, X))]),
    aggregate_all(sum(X), enumerating:count(200000, X), Sum),
    wamalu_status(enumerating:count/2, prolog(_)).

:- end_tests(measuring).

:- begin_tests(reporting).

test(a_mode_that_only_raises_does_not_count) :-
    load_all(raising, [(p(N, X) :- N > 0, q(N, Y, _), X = Y), q(0, _, _), (q(N, A, B) :- N > 0, M is N - 1, q(M, B, A))]),
    catch(raising:p(_, _), error(instantiation_error, _), true),
    once(raising:p(5, _)),
    wamalu_status(raising:p/2, prolog(_)).
test(where_how_often_and_what_to_change) :-
    load_all(reported, [ (step(A, B) :- B is A - 1),
                         (down(0) :- !),
                         (down(N) :- step(N, M), down(M)),
                         (noisy(X) :- X > 0, print(X)),
                         (quiet :- nl)
                       ]),
    reported:down(100),
    reported:down(100),
    reported:down(1 - 0),
    report(Text),
    normalize_space(string(Words), Text),
    has(Words, "reported:down/1 bytecode 2 1 Why: a call had an argument"),
    has(Words, "reported:noisy/1 Prolog Why: reported:noisy/1 calls print/1"),
    has(Words, "Try: move the work on numbers"),
    has(Words, "reported:step/2 Prolog It runs in the unit when called from reported:down/1."),
    \+ has(Words, "quiet").

:- end_tests(reporting).

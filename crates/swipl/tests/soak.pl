% Threads and engines call random predicates and check each answer, while others do all that has ever
% harmed the pack. WAMALU_SOAK=SECONDS makes it longer, and WAMALU_SOAK_SEED=N picks other choices.

:- module(soak_tests, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(readutil)).
:- use_module(library(time)).
:- use_module(library(wamalu)).
:- include('programs.inc').

% ---- The program. Each edition of a file has another Factor. ----

file(steady, _, [ (sum(0, S, S) :- !),
                  (sum(N, A, S) :- B is A + N, M is N - 1, sum(M, B, S)),
                  (upto(N, X) :- between(1, N, I), X is I * I),
                  (shares(N, X) :- between(0, N, I), X is 720 // (N - I)),
                  (even(N) :- N =:= 0 -> true ; M is N - 1, odd(M)),
                  (odd(N) :- N > 0, M is N - 1, even(M)),
                  (spin(X) :- Y is X xor 1, spin(Y)),
                  (scaled(N, S) :- revised:scale(N, S))
                ]).
% A call that spans a reload may see both editions, so only one clause has the factor. Each predicate
% has three clauses, since SWI-Prolog 9.0.4 itself may crash on reloading a busy one with fewer...
file(revised, Factor, [ (scale(0, 0) :- !),
                       (scale(1, 1) :- !),
                       (scale(N, S) :- aggregate_all(sum(I * Factor), between(1, N, I), S))
                     ]).
% ...and only the thread that edits this file calls it.
file(private, Factor, [(total(N, S) :- aggregate_all(sum(I * Factor), between(1, N, I), S))]).

load(Module, Factor) :- file(Module, Factor, Clauses), load_program(Module, [(:- wamalu_all)|Clauses]).

triangle(N, T) :- T is N * (N + 1) // 2.

size(N) :- random_member(Most, [3, 30, 30, 300, 3000]), random_between(2, Most, N).

check(sum) :-
    size(N), triangle(N, T),
    random_member(Expression, [0, 0.5, 2^62, 2^200, 1r3]), Start is Expression,
    steady:sum(N, Start, S), S =:= Start + T.
check(answers) :- size(N), findall(X, steady:upto(N, X), Xs), length(Xs, N), last(Xs, Last), Last =:= N * N.
check(cut) :- size(N), once(( steady:upto(N, X), X > 1 )), X == 4.
check(mutual) :- size(N), ( steady:even(N) -> N mod 2 =:= 0 ; N mod 2 =:= 1 ).
check(edited) :- size(N), triangle(N, T), steady:scaled(N, S), S mod T =:= 0, between(1, 5, Factor), S =:= T * Factor.

% Prolog has to run these.
declined(expression) :- steady:sum(3 - 1, 0, S), S == 3.
declined(error) :- findall(X, catch(steady:shares(3, X), error(evaluation_error(_), _), X = error), [240, 360, 720, error]).
declined(frozen) :- freeze(S, S > 0), steady:sum(9, 0, S), S == 45.
declined(flag) :- with_flag(float_underflow, error, check(sum)).

check :- random_member(Check, [sum, sum, answers, cut, mutual, edited]), assertion(check(Check)).

% ---- What the threads do, over and over ----

:- dynamic steady:note/1, scratch/1.

job(calls) :- forall(between(1, 200, _), check).
% The long call earns enough to keep the predicate in the unit for the short ones.
job(bursts) :- assertion(steady:sum(2000000, 0, 2000001000000)), assertion(forall(between(1, 5000, _), steady:sum(8, 0, 36))).
job(engines) :-
    size(N),
    setup_call_cleanup(engine_create(X, ( steady:upto(N, X), check(sum), check(edited), declined(expression) ), Engine),
                       ( engine_next(Engine, 1),
                         % The pending call moves to another thread.
                         thread_create(engine_next(Engine, 4), Thread), thread_join(Thread)
                       ),
                       engine_destroy(Engine)).
job(declines) :-
    forall(clause(declined(Kind), _), assertion(declined(Kind))),
    assertion(forall(between(1, 300, _), declined(expression))).
job(reloads) :-
    random_between(1, 5, Factor),
    load(revised, Factor),
    load(private, Factor),
    Sum is 210 * Factor,
    assertion(steady:scaled(20, Sum)),
    forall(between(1, 1000, _), assertion(private:total(20, Sum))).
job(asserts) :- random(X), assertz(steady:note(X)), check, retract(steady:note(X)), sleep(0.001).
job(limits) :-
    call_with_inference_limit(steady:spin(0), 2000, inference_limit_exceeded),
    call_with_depth_limit(steady:spin(0), 500, depth_limit_exceeded),
    once(call_with_inference_limit(check, 1 000 000 000, _)),
    snapshot(( assertz(scratch(1)), check )),
    transaction(check),
    sleep(0.005).
job(signals) :-
    catch(call_with_time_limit(0.002, steady:spin(0)), Ball, true),
    sub_term(Name, Ball), Name == time_limit_exceeded,
    random_member(Stop-Status, [thread_exit(stop)-exited(stop), throw(stop)-exception(stop)]),
    thread_self(Me),
    thread_create(( steady:upto(9, _), thread_send_message(Me, started), steady:spin(0) ), Thread),
    thread_get_message(started),
    thread_signal(Thread, check),
    sleep(0.002),
    thread_signal(Thread, Stop),
    thread_join(Thread, Status).
job(collects) :- garbage_collect_clauses, garbage_collect_atoms, sleep(0.005).

jobs([calls, calls, bursts, bursts, engines, declines, reloads, asserts, limits, signals, collects]).

work(Job, Seed, Stop) :-
    set_random(seed(Seed)),
    repeat,
    ( job(Job) -> true ; throw(failed(Job)) ),
    thread_peek_message(Stop, stop),
    !.

% Runs all jobs at once. A thread that does not stop is counted out in short waits, so that it does not
% matter if the whole process is suspended.
round(Seed, Seconds) :-
    jobs(Jobs),
    message_queue_create(Stop),
    findall(Job-Thread,
            ( nth1(Index, Jobs, Job), Own is Seed * 100 + Index, thread_create(work(Job, Own, Stop), Thread) ),
            Threads),
    sleep(Seconds),
    thread_send_message(Stop, stop),
    forall(member(Job-Thread, Threads),
           (   between(1, 12000, _), ( thread_property(Thread, status(running)) -> sleep(0.01), fail ; true )
           ->  thread_join(Thread, Status), assertion(Job-Status == Job-true)
           ;   throw(hangs(Job))
           )),
    message_queue_destroy(Stop).

% ---- Leaks ----

% Atoms, and resident megabytes where the system tells.
usage(Atoms-Megabytes) :-
    forall(between(1, 2, _), ( garbage_collect, garbage_collect_clauses, garbage_collect_atoms )),
    statistics(atoms, Atoms),
    (   exists_file('/proc/self/statm')
    ->  read_file_to_string('/proc/self/statm', Text, []),
        split_string(Text, " ", "", [_, Resident|_]),
        number_string(Pages, Resident),
        Megabytes is Pages // 256
    ;   Megabytes = 0
    ).

number_in(Variable, Default, Number) :- ( getenv(Variable, Text) -> atom_number(Text, Number) ; Number = Default ).

:- begin_tests(soak).

test(all_at_once) :-
    number_in('WAMALU_SOAK', 4, Seconds),
    number_in('WAMALU_SOAK_SEED', 1, Seed),
    forall(member(Module, [revised, private, steady]), load(Module, 1)),
    % One at a time first, so that no library is loaded while a limit or a signal may stop that.
    forall(( jobs(Jobs), member(Job, Jobs) ), once(job(Job))),
    Quarter is Seconds / 4,
    round(Seed, Quarter),
    usage(Atoms-Megabytes),
    forall(between(1, 3, Round), ( Next is Seed + 1000 * Round, round(Next, Quarter) )),
    usage(LaterAtoms-LaterMegabytes),
    calls_in_unit(steady, Calls),
    program_file(revised, File),
    source_file_property(File, load_count(Loads)),
    format("~N% ~D calls in the unit and ~D reloads. From ~D to ~D atoms, and from ~D to ~D MB~n",
           [Calls, Loads, Atoms, LaterAtoms, Megabytes, LaterMegabytes]),
    assertion(Calls > 100),
    assertion(LaterAtoms < Atoms + 200),
    assertion(LaterMegabytes < Megabytes * 1.25 + 16).

:- end_tests(soak).

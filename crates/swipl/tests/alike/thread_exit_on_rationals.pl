:- use_module(library(wamalu)).
:- wamalu_all.

% A rational crosses the border by way of Prolog, which runs signal handlers there too.
add(0, A, B, C, D, E, A, B, C, D, E) :- !.
add(N, A, B, C, D, E, P, Q, R, S, T) :- M is N - 1, add(M, A, B, C, D, E, P, Q, R, S, T).

busy :- repeat, add(2000, 1r3, 1r3, 1r3, 1r3, 1r3, _, _, _, _, _), fail.

stopped(Status) :-
    thread_self(Main),
    thread_create(( thread_send_message(Main, started), busy ), Thread),
    thread_get_message(started),
    sleep(0.002),
    thread_signal(Thread, thread_exit(stopped)),
    thread_join(Thread, Status).

% The first call compiles it, which the signals might otherwise always cut short.
main :-
    add(2000, 1r3, 1r3, 1r3, 1r3, 1r3, _, _, _, _, _),
    setof(Status, Round^( between(1, 100, Round), stopped(Status) ), All), print(All), nl.

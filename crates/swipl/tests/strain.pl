% Huge and cyclic terms, signals and threads.

:- use_module(library(plunit)).
:- use_module(library(time)).
:- use_module(library(wamalu)).

% A sum of Depth + 1 ones, nested to one side.
nested(Side, Depth, Term) :- nested(Side, Depth, 1, Term).

nested(_, 0, Term, Term) :- !.
nested(Side, Depth, Inner, Term) :-
    ( Side == left -> Outer = Inner + 1 ; Outer = 1 + Inner ),
    Rest is Depth - 1,
    nested(Side, Rest, Outer, Term).

% A small term that counts as 2^Depth leaves.
doubled(0, Leaf, Leaf) :- !.
doubled(Depth, Leaf, Half + Half) :- Rest is Depth - 1, doubled(Rest, Leaf, Half).

:- meta_predicate in_thread(0, +).
in_thread(Goal, Options) :-
    thread_create(Goal, Thread, Options),
    thread_join(Thread).

:- begin_tests(sizes).

test(million_deep, [forall(member(Side, [left, right])), [X, Y, Z] == [1000001, X, X]]) :-
    nested(Side, 1000000, Term),
    X wamalu_is Term,
    wamalu_compile([R], R is Term, Whole),
    wamalu_run(Whole, [Y]),
    wamalu_compile([A, B], B is A, Identity),
    wamalu_run(Identity, [Term, Z]).
% A reference for each of its four million nodes would take 32 MB.
test(references_are_reused) :-
    in_thread(( doubled(21, decimal(1, 0), Term), decimal(2097152, 0) wamalu_is Term ),
              [stack_limit(1 000 000)]).
test(references_are_released) :-
    in_thread(( nested(left, 5000, Term), forall(between(1, 500, _), 5001 wamalu_is Term) ),
              [stack_limit(1 000 000)]).
% The term fits the stacks, but not with a reference for each of its levels.
test(no_room_for_references) :-
    in_thread(( negations(1000000, Term),
                catch(( _ wamalu_is Term, fail ), error(resource_error(_), _), true),
                2 wamalu_is 1 + 1
              ),
              [stack_limit(20 000 000)]).
test(cyclic, error(representation_error(acyclic_term))) :- X = 1 + -(X), _ wamalu_is X.
test(cyclic_goal, error(representation_error(acyclic_term))) :-
    X = X * 2,
    wamalu_compile([Y], Y is X, P),
    wamalu_run(P, [_]).
test(cyclic_conjunction, error(representation_error(acyclic_term))) :-
    Goals = (1 < 2, Goals),
    wamalu_solve(Goals).
test(too_many_nodes, error(resource_error(term_size))) :- doubled(60, 1, T), _ wamalu_is T.

negations(0, 1) :- !.
negations(Depth, -Term) :- Rest is Depth - 1, negations(Rest, Term).

:- end_tests(sizes).

:- begin_tests(signals).

% Without a signal this would take minutes, and end in resource_error(term_size).
long_walk(Goal) :-
    wamalu_set_flag(max_nodes, 2147483648),
    doubled(60, 1, Term),
    call(Goal, Term).

stopped_by(Handler, Ball) :-
    catch(( alarm(0.1, Handler, _, [remove(true)]), long_walk(wamalu_is(_)) ), Ball, true).

test(time_limit) :-
    in_thread(catch(( call_with_time_limit(0.1, long_walk(wamalu_is(_))), fail ),
                    time_limit_exceeded,
                    2 wamalu_is 1 + 1),
              []).
test(a_handler_can_calculate_and_set_flags) :-
    Handler = ( wamalu_reset_flags(iso), X wamalu_is floor(2.5), throw(got(X)) ),
    in_thread(( stopped_by(Handler, Ball), Ball == got(2), 3 wamalu_is floor(3.5) ), []).
test(a_walk_survives_garbage_collection) :-
    in_thread(( numlist(1, 100000, _),
                Big is 2^100,
                doubled(22, Big - 1, Term),
                wamalu_set_flag(max_nodes, 100000000),
                alarm(0.01, ( garbage_collect, nb_setval(collected, true) ), _, [remove(true)]),
                X wamalu_is Term,
                nb_current(collected, true),
                X =:= (Big - 1) << 22
              ),
              []).

:- end_tests(signals).

:- begin_tests(threads).

test(flags_are_the_threads_own, X == 2.0) :-
    in_thread(( wamalu_reset_flags(iso), 2 wamalu_is floor(2.5) ), []),
    X wamalu_is floor(2.5).
test(share_a_program) :-
    wamalu_compile([X, Y], Y is X * X mod 1000003, Program),
    findall(squares(Program, Base), member(Base, [0, 2^31, 2^62, 2^200]), Goals),
    concurrent(4, Goals, []).

squares(Program, Base) :-
    forall(between(1, 20000, N),
           ( X is Base + N,
             Y is X * X mod 1000003,
             wamalu_run(Program, [X, Y]),
             Y wamalu_is X * X mod 1000003
           )).

:- end_tests(threads).

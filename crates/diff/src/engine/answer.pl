% Prints a line for each clause of w_goal/3, in any engine. The first line says that the file has
% loaded. Each is flushed, so that after a crash the last one tells which goal was running.

w_main :- w_say(0, ready, ready), fail.
w_main :- w_goal(N, Goal, X), w_answer(N, Goal, X), fail.
w_main :- w_say(0, done, done), halt.

w_answer(N, Goal, X) :- catch(w_try(Goal, X, Kind, Y), Ball, w_caught(Ball, Kind, Y)), !, w_say(N, Kind, Y).

w_try(Goal, X, Kind, X) :- call(Goal), !, w_kind(X, Kind).
w_try(_, _, other, false).

w_caught(error(Formal, _), error, Formal) :- !.
w_caught(Ball, error, Ball).

w_kind(X, integer) :- integer(X), !.
w_kind(X, float) :- float(X), !.
w_kind(_, other).

w_say(N, Kind, X) :-
    write('<<'), write(N), write(' '), write(Kind), write(' '), writeq(X), write(' >>'), nl,
    catch(flush_output, _, true).

% These get their operands as terms, which no compiler has seen.
w_term(is, X, E) :- X is E.
w_term(equal, X, Y) :- X =:= Y.
w_term(not_equal, X, Y) :- X =\= Y.
w_term(less, X, Y) :- X < Y.
w_term(greater, X, Y) :- X > Y.
w_term(at_most, X, Y) :- X =< Y.
w_term(at_least, X, Y) :- X >= Y.


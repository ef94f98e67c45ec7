% Runs one kernel. INIT and EXPRESSION are filled in; the goal to time comes on standard input.

compiled(0, S, S) :- !.
compiled(I, S, Last) :- Next is EXPRESSION, J is I - 1, compiled(J, Next, Last).

without_compiled(0, S, S) :- !.
without_compiled(I, S, Last) :- J is I - 1, without_compiled(J, S, Last).

% Both of these build the term, so that their difference is is/2 alone.
term(0, S, S) :- !.
term(I, S, Last) :- build(S, I, Term), Next is Term, J is I - 1, term(J, Next, Last).

without_term(0, S, S) :- !.
without_term(I, S, Last) :- build(S, I, _), J is I - 1, without_term(J, S, Last).

build(S, I, EXPRESSION).

% Failure frees the heap between rounds, for a system that has no collector.
rounds(Rounds, Loop, Steps) :- more_than_once(Rounds), call(Loop, Steps, INIT, _), fail.
rounds(_, Loop, Steps) :- call(Loop, Steps, INIT, Last), write(Last), nl.

more_than_once(N) :- N > 1.
more_than_once(N) :- N > 2, M is N - 1, more_than_once(M).

main :- read(Goal), call(Goal), halt.

:- initialization(main).

% Follows a whole program. The goal to time comes on standard input.

answer :- bench(Result), write(Result), nl.
without_answer :- write(0), nl.

main :- read(Goal), call(Goal), halt.

:- initialization(main).

% N queens: comparisons under backtracking. A solution lists the row of each column's queen.

main :-
    ( queens(6, Six), write(Six), nl, fail ; true ),
    queens(8, Eight), write(Eight), nl.

queens(N, Queens) :- rows(N, Rows), place(Rows, [], Queens).

rows(0, []) :- !.
rows(N, [N|Rows]) :- N > 0, M is N - 1, rows(M, Rows).

place([], Queens, Queens).
place(Free, Placed, Queens) :-
    pick(Free, Row, Rest),
    \+ attacks(Placed, Row, 1),
    place(Rest, [Row|Placed], Queens).

pick([X|Xs], X, Xs).
pick([X|Xs], Y, [X|Ys]) :- pick(Xs, Y, Ys).

attacks([Queen|_], Row, Distance) :- abs(Queen - Row) =:= Distance.
attacks([_|Queens], Row, Distance) :- Next is Distance + 1, attacks(Queens, Row, Next).

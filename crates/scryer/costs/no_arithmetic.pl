% Naive reverse, again and again: calls, choice points, and nothing for the unit.
app([], Ys, Ys).
app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).

nrev([], []).
nrev([X|Xs], Ys) :- nrev(Xs, Zs), app(Zs, [X], Ys).

pick(X, [X|_]).
pick(X, [_|Xs]) :- pick(X, Xs).

round(Xs, Ys) :- nrev(Xs, Ys).

bench(Ys) :-
    Xs = [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o],
    ( pick(_, Xs), pick(_, Xs), pick(_, Xs), pick(_, [a, b, c, d, e]), round(Xs, _), fail ; round(Xs, Ys) ).

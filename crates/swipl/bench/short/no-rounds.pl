% A heavy loop that ends before it has begun.
tak(X, Y, Z, A) :- X =< Y, !, Z = A.
tak(X, Y, Z, A) :-
    X1 is X - 1, tak(X1, Y, Z, A1), Y1 is Y - 1, tak(Y1, Z, X, A2), Z1 is Z - 1, tak(Z1, X, Y, A3),
    tak(A1, A2, A3, A).

bench(R) :- forall(between(1, 1000000, N), tak(1, 2, N, _)), tak(3, 2, 1, R).

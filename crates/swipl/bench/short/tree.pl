% A predicate that calls itself in two places, on calls of one to five steps.
fib(0, 0).
fib(1, 1).
fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, FA), fib(B, FB), F is FA + FB.

bench(R) :- forall(between(1, 1000000, I), ( N is I /\ 3, fib(N, _) )), fib(3, R).

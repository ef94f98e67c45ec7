% Ackermann's function: a stack that grows and shrinks by thousands of calls.
ack(0, N, A) :- !, A is N + 1.
ack(M, 0, A) :- !, L is M - 1, ack(L, 1, A).
ack(M, N, A) :- K is N - 1, ack(M, K, B), L is M - 1, ack(L, B, A).

bench(R) :- ack(3, 8, R).

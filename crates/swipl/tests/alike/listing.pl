:- consult(parts(loop)).
main :- fib(20, _), ignore(fib(1 + 1, _)), listing(fib), listing(_:loop/3).

% GMP, by way of SWI-Prolog, on the operands of the `bigint` benchmarks. Prints microseconds.

operation('MUL', X, Y, _, Z is X * Y, Z mod Y =:= 0).
operation('MOD', _, Y, Above, Z is Above mod Y, Z =:= 1).
operation('GCD', X, Y, _, Z is gcd(X, Y), Z =:= 1).
operation(print, X, _, _, number_string(X, Text), number_string(X, Text)).

seconds(Goal, Count, Seconds) :-
    get_time(Start), forall(between(1, Count, _), Goal), get_time(End),
    (   End - Start > 0.5
    ->  Seconds is (End - Start) / Count
    ;   More is Count * 2, seconds(Goal, More, Seconds)
    ).

main :-
    forall(( member(Bits, [4096, 65536, 1048576]),
             X is 3 ^ truncate(Bits / (log(3) / log(2))),
             Y is 7 ^ truncate(Bits / (log(7) / log(2))),
             Above is X * Y + 1,
             operation(Name, X, Y, Above, Goal, Check)
           ),
           ( \+ \+ (Goal, Check),
             seconds(Goal, 1, Seconds),
             Microseconds is Seconds * 1.0e6,
             format("bigint/~d/~w ~1f~n", [Bits, Name, Microseconds])
           )).

:- initialization(main, main).

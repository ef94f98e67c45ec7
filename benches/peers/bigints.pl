% GMP, by way of SWI-Prolog, on the operands of the `bigint` benchmarks. Prints nanoseconds,
% less those of the same loop with no work.

operation('MUL', X, Y, _, Z is X * Y, Z mod Y =:= 0).
operation('MOD', _, Y, Above, Z is Above mod Y, Z =:= 1).
operation('GCD', X, Y, _, Z is gcd(X, Y), Z =:= 1).
operation('POWM', X, Y, _, Z is powm(X, X, Y), Z < Y).
operation(parse, X, _, _, number_string(Z, Text), Z =:= X) :- number_string(X, Text).
operation(print, X, _, _, number_string(X, Text), number_string(X, Text)).

seconds(Goal, Count, Seconds) :-
    get_time(Start), forall(between(1, Count, _), Goal), get_time(End),
    (   End - Start > 0.2
    ->  Seconds is (End - Start) / Count
    ;   More is Count * 2, seconds(Goal, More, Seconds)
    ).

main :-
    forall(( member(Bits, [128, 256, 512, 1024]),
             X is 3 ^ truncate(Bits / (log(3) / log(2))),
             Y is 7 ^ truncate(Bits / (log(7) / log(2))),
             Above is X * Y + 1,
             operation(Name, X, Y, Above, Goal, Check)
           ),
           ( \+ \+ (Goal, Check),
             seconds(Goal, 1, Seconds),
             seconds(true, 1, Idle),
             Nanoseconds is (Seconds - Idle) * 1.0e9,
             format("bigint/~d/~w ~0f~n", [Bits, Name, Nanoseconds])
           )).

:- initialization(main, main).

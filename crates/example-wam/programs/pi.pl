% Digits of pi in big integers, by Machin's formula: pi = 16 arccot 5 - 4 arccot 239.

main :- pi_digits(500).

pi_digits(Places) :-
    Guard is 10 ^ 10,                   % Spare digits, to absorb each term's truncation.
    One is 10 ^ Places * Guard,
    arccot(5, One, A),
    arccot(239, One, B),
    Pi is (16 * A - 4 * B) // Guard,
    Whole is Pi // 10 ^ Places,
    write(Whole), write('.'), nl,
    digits(Pi, Places, 1).

arccot(X, One, Sum) :- Power is One // X, series(Power, X, 1, 0, Sum).

series(0, _, _, Sum, Sum) :- !.
series(Power, X, N, Sum0, Sum) :-
    Sum1 is Sum0 + Power // N,
    Next is -Power // (X * X),
    M is N + 2,
    series(Next, X, M, Sum1, Sum).

% Fifty to a line.
digits(_, Places, Place) :- Place > Places, !.
digits(Pi, Places, Place) :-
    Digit is Pi // 10 ^ (Places - Place) mod 10,
    Next is Place + 1,
    write(Digit),
    ( ( Place mod 50 =:= 0 ; Place =:= Places ) -> nl ; true ),
    digits(Pi, Places, Next).

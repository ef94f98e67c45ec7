% A loan repaid in equal monthly instalments, in exact decimals: no cent is lost.

main :- loan(0d10000.00, 0d0.005, 12).

loan(Principal, MonthlyRate, Months) :-
    Growth is (1 + MonthlyRate) ^ Months,
    % The annuity formula, up to a whole cent. `div` is exact where `/` would give a float.
    Instalment is -(-100 * Principal * MonthlyRate * Growth div (Growth - 1)) * 0d0.01,
    row([month, payment, interest, balance]),
    schedule(1, Principal, MonthlyRate, Instalment, 0, Interest),
    row([total, interest, Interest]).

schedule(_, Balance, _, _, Total, Total) :- Balance =:= 0, !.
schedule(Month, Balance, Rate, Instalment, Total0, Total) :-
    Interest is round(Balance * Rate * 100) * 0d0.01,
    Payment is min(Instalment, Balance + Interest),
    Left is Balance + Interest - Payment,
    Total1 is Total0 + Interest,
    Next is Month + 1,
    row([Month, Payment, Interest, Left]),
    schedule(Next, Left, Rate, Instalment, Total1, Total).

row([Last]) :- !, write(Last), nl.
row([Field|Fields]) :- write(Field), write(' '), row(Fields).

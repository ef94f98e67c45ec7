% The sieve of Eratosthenes, on a list.

main :-
    primes(100, Few), write(Few), nl,
    primes(10000, Many), tally(Many, 0, Count, 0, Sum),
    write(Count), write(' primes up to 10000, with the sum '), write(Sum), nl.

primes(Limit, Primes) :- range(2, Limit, Candidates), sieve(Candidates, Limit, Primes).

range(Low, High, []) :- Low > High, !.
range(Low, High, [Low|Rest]) :- Next is Low + 1, range(Next, High, Rest).

sieve([], _, []).
sieve([Prime|Candidates], Limit, [Prime|Primes]) :-
    Square is Prime * Prime,
    (   Square > Limit
    ->  Primes = Candidates
    ;   strike(Candidates, Square, Prime, Survivors),
        sieve(Survivors, Limit, Primes)
    ).

% Removes Multiple, Multiple + Step and so on from an ascending list.
strike([], _, _, []).
strike([N|Ns], Multiple, Step, Kept) :-
    (   N < Multiple -> Kept = [N|Rest], strike(Ns, Multiple, Step, Rest)
    ;   N =:= Multiple -> strike(Ns, Multiple, Step, Kept)
    ;   Next is Multiple + Step, strike([N|Ns], Next, Step, Kept)
    ).

tally([], Count, Count, Sum, Sum).
tally([N|Ns], Count0, Count, Sum0, Sum) :-
    Count1 is Count0 + 1, Sum1 is Sum0 + N,
    tally(Ns, Count1, Count, Sum1, Sum).

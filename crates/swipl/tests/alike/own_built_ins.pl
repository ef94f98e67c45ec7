% The pack must not call these, nor mistake them for the library's.
succ(_, _) :- writeln(succ).
ignore(_) :- writeln(ignore).
between(Low, _, Low).
:- use_module(library(wamalu)).
:- wamalu_all.
p(0, 0) :- !.
p(N, S) :- between(N, 1000, X), M is N - 1, p(M, T), S is T + X.
main :- findall(S, p(100, S), Sums), catch(p(1 + 1, _), _, true), print(Sums), nl.

:- use_module(library(wamalu)).
:- wamalu_all.
[](0, 0) :- !.
[](N, S) :- M is N - 1, '[]'(M, T), S is T + 1.
'[]'(N, S) :- [](N, T), S is T * 2.
'a:b'(N, S) :- between(1, N, S), a:b(S).
a:b(3).
main :- [](9, X), 'a:b'(9, Y), [](1 + 1, Z), print(X-Y-Z), nl.

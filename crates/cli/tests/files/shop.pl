#!/usr/bin/env swipl
/* Prices for a café.
   It's not all arithmetic. total(0, 0). */
:- module(shop,
[ total/3,
fact/2
]).
:- use_module(library(clpfd)).
:- dynamic stock/2, sold/1.
:- op(700, xfx, costs).
?- initialization(main).

coffee costs 0d2.50.
stock('crème brûlée. Très bon', 3).

main :-
N #= 2 + 3,
fact(N, F),
format("5! is ~w. That's 100% /* right~n", [F]),
write('it''s. fact(1, 7). '), put_char(0'.), put_char(0'"), put_char(0''').

usage("shop: two
fact(2, 9).
lines").

digit(D) --> [C], { code_type(C, digit(D)) }.
fact(N, F) --> "!", { F #= N }.

% The real ones. Don't change: €
fact(0, 1) :- !.
fact(N, F) :- M is N - 1, /* one less. */ fact(M, G), F is N * G.

total(Count, Price, Total) :-
    (   Count >= 10
    ->  Total is Count * Price - 0d1.00     % a discount
    ;   Total is Count * Price
    ).

digit(Code, Value) :- Code >= 0'0, Code =< "9", Value is Code - [0'0].
low_byte(X, Y) :- Y is X /\ 16'FF.
shop:double(X, Y) :- Y is 2 * X.
bounds(X, Low, High) :- Low is floor(X), High is ceiling(X).
die(Face) :- Face is 1 + random(6).
depth(0, 0) :- !.
depth(N, D) :- M is N - 1, depth(M, E), D is E + 1.
forever(N) :- M is N xor 1, forever(M).

:- if(current_prolog_flag(bounded, true)).
word(32) :- !.
:- else.
word(64).
:- endif.

% Prints answers that the unit must leave as they are. Each goal crosses the border in another way.

:- use_module(library(freeze)).
:- use_module(library(lists)).

:- dynamic(compiled/3).

expression(X, Y, E) :-
    member(E, [X + Y, X * Y - 1, X // Y, X mod Y, X / Y, X rdiv Y + 1, - X + abs(Y), floor(X) * pi]).

operand(X) :-
    member(E, [0, -7, 2.5, 1.0e308, 2 ^ 55, -(2 ^ 63), 3 ^ 50, 1 rdiv 3, 1 rdiv 3 ^ 50]),
    X is E.
operand(X) :- member(X, [_, foo, 1 + 2, foo(1, 2, 3), msb(4), "ab", [1]]).
operand(X) :- freeze(X, true).
operand(X) :- X = 1 + X.
operand(X) :- current_output(X).

show(Goal, Value) :-
    catch((Goal, Answer = Value), Answer, true),
    write_term(Answer, [quoted(true), max_depth(8)]), nl.

% A register, a constant of the clause, and a term built at run time.
table :-
    expression(X, Y, E), retractall(compiled(_, _, _)), assertz((compiled(X, Y, Z) :- Z is E)),
    operand(X), member(Y, [0, 3, 0.5, 36893488147419103232]),
    show(compiled(X, Y, A), A), show(B is E, B),
    fail.
table :-
    operand(X), number(X), retractall(compiled(_, _, _)),
    assertz((compiled(Y, _, Z) :- Y * 2 > Y * X - 1 -> Z = above ; Z is X * Y + X)),
    show(compiled(3, _, A), A),
    fail.
table.

% Scryer puts an instruction of its own in place of the first after the head, to wake a goal.
woken(2, X, Y) :- X * 3 + 1 > 0, Y is X * X.

main :-
    table,
    freeze(Two, X = 5), show(woken(Two, X, A), A), show(woken(2, 6, B), B),
    Deep is 100000, length(Ones, Deep), foldl(one_more, Ones, 0, Sum), show(C is Sum, C),
    write(done), nl, halt.

one_more(_, Sum, Sum + 1).

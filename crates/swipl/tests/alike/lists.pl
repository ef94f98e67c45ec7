:- use_module(library(wamalu)).
:- wamalu_all.
digits(N, [N]) :- N < 10, !.
digits(N, [D|Ds]) :- D is N mod 10, M is N // 10, digits(M, Ds).
scaled(K, X, Y) :- Y is K * X.
table_of(N, [Scaled, Odd, [], Sum]) :-
    numlist(1, N, Xs), maplist(scaled(1000000000000000000), Xs, Scaled), include(odd, Xs, Odd),
    foldl(plus, Xs, 0, Sum).
odd(X) :- X mod 2 =:= 1.
total([], 0).
total([X|Xs], Sum) :- total(Xs, Rest), Sum is Rest + X.
sorted(List, Sorted) :- findall(Y, ( member(X, List), ( Y = X ; Y is X / 2 ) ), Ys), msort(Ys, Sorted).
orders(List, Order) :- permutation(List, Order).
nest(0, List, List) :- !.
nest(N, Inner, List) :- M is N - 1, nest(M, [Inner], List).
pairs([], N, N).
pairs([[X, Y]|Rest], Before, N) :- After is Before + X + Y, pairs(Rest, After, N).
front(0, _, 0) :- !.
front(N, [X|Xs], Sum) :- M is N - 1, front(M, Xs, Rest), Sum is Rest + X.

show(Goal) :-
    catch(findall(Goal, limit(7, Goal), Answers), error(Answers, _), true),
    \+ \+ ( copy_term(Answers, Plain, _), numbervars(Plain, 0, _), print(Plain), nl ).

main :-
    maplist(show, [digits(1203, _), digits(1203, [_, 0|_]), table_of(11, _), total([1, 2.5, 1r2], _),
                   total([1, a], _), total([[1], 2 + 3], _), total([1|_], _), total(7, _),
                   sorted([4, 2], _), sorted([3.0, 1.0], _), sorted([9007199254740995, 9007199254740996.0], _),
                   orders([1, [2], 3], _), orders([a, b], _)]),
    freeze(Late, ( print(woken), nl )), show(digits(12, [Late|_])),
    Cycle = [1, 2|Cycle], front(5, Cycle, Five), print(Five), nl,
    nest(100000, [], Deep), nest(1, Deep, Deeper), ( Deeper == [Deep] -> print(same) ; true ), nl,
    findall([N, N], between(1, 1100000, N), Pairs), pairs(Pairs, 0, Count), print(Count), nl,
    % To copy the whole list for each of these calls would take minutes.
    numlist(1, 200000, Long),
    nb_setval(sum, 0),
    forall(between(1, 50000, _), ( front(5, Long, Sum), nb_setval(sum, Sum) )),
    nb_getval(sum, Last), print(Last), nl,
    set_prolog_flag(iso, true), show(sorted([3, 1, 8.0], _)).

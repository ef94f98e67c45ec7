% Prints what becomes of predicates that the unit runs, as a program changes or constrains them.

:- use_module(library(between)).
:- use_module(library(dif)).
:- use_module(library(freeze)).
:- use_module(library(iso_ext)).
:- use_module(library(lists)).

:- dynamic(rate/1).

sum(N, S) :- ( N =:= 0 -> S = 0 ; M is N - 1, sum(M, T), S is T + N ).
pair(N, X, Y) :- X is N + 1, Y is N * 2.
share(N, S) :- between(0, N, K), S is 12 // (N - K).
upto(N, X) :- between(1, N, K), X is K * K.
taxed(X, Y) :- rate(R), Y is X * R.
outer(X, Y) :- inner(X, Z), Y is Z + 1.
across(X, Y) :- X > 0, one:step(X, Z), two:step(Z, Y).
leaky(X) :- ( between(1, 3, X), ! -> true ; X = 0 ).
leaky(4).

show(Goal) :-
    catch(( call(Goal), \+ \+ ( term_variables(Goal, Free), maplist(=(free), Free), writeq(Goal) ), fail ; true ),
          Ball, writeq(Ball)),
    nl.

consult_anew(File, Clauses) :-
    open(File, write, Stream),
    forall(member(Clause, Clauses), ( writeq(Stream, Clause), write(Stream, '.\n') )),
    close(Stream),
    consult(File).

changes :-
    show(outer(1, _)),
    consult_anew('inner.pl', [(inner(X, Y) :- Y is X * 10)]), show(outer(1, _)),
    consult_anew('inner.pl', [(inner(X, Y) :- Y is X * 20), inner(_, 0)]), show(outer(1, _)),
    consult_anew('inner.pl', [(:- dynamic(inner/2)), inner(_, 5)]), show(outer(1, _)),
    assertz(inner(_, 6)), show(outer(1, _)),
    show(taxed(2, _)),
    assertz(rate(3)), assertz(rate(4)), show(taxed(2, _)),
    retract(rate(3)), show(taxed(2, _)),
    show(( taxed(2, _), assertz(rate(5)) )), show(taxed(2, _)),
    abolish(rate/1), show(taxed(2, _)).

modules :-
    consult_anew('one.pl', [(:- module(one, [])), (step(X, Y) :- Y is X + 1)]),
    consult_anew('two.pl', [(:- module(two, [])), (step(X, Y) :- between(X, Y)), (between(X, Y) :- Y is X * 7)]),
    show(across(1, _)), show(one:step(1, _)), show(two:step(1, _)),
    consult_anew('one.pl', [(:- module(one, [])), (step(X, Y) :- Y is X + 2)]),
    show(across(1, _)).

variables :-
    show(pair(1, X, X)), show(pair(2, X, X)), show(pair(1 + 1, _, _)), show(pair(_, _, _)),
    Half is 1 rdiv 2, show(pair(Half, _, _)),
    show(( freeze(A, write(woken(A))), upto(3, A) )),
    show(( dif(B, 4), upto(3, B) )),
    show(( freeze(C, pair(C, D, _)), upto(2, C), D > 2 )).

choices :-
    show(share(3, _)), show(leaky(_)),
    show(( upto(3, X), upto(X, _) )),
    show(( upto(9, Y), Y > 5, ! )),
    show(( upto(3, _), catch(( upto(9, Z), Z > 3, throw(Z) ), _, true) )),
    show(setup_call_cleanup(true, once(upto(3, _)), write(cleaned))),
    show(( upto(2, _), catch(share(1, _), error(E, _), writeq(E)) )),
    % Far more calls than may be pending at once.
    forall(between(1, 12000, _), ( once(( upto(300, X1), X1 > 3 )), catch(( upto(9, _), throw(b) ), b, true) )),
    show(upto(2, _)).

limits :-
    forall(member(Limit, [5, 50, 500, 5000]), show(call_with_inference_limit(sum(100, _), Limit, _))),
    show(call_with_inference_limit(upto(3, _), 1000, _)),
    show(sum(100000, _)).

main :- changes, modules, variables, choices, limits, write(done), nl, halt.

% Each goal would have the pack put a wrapper back, which SWI-Prolog must not then roll back.
:- consult(parts(loop)).
:- dynamic fact/1.
rewraps(catch(loop(a, 0, _), _, true)).
rewraps(forall(between(1, 1000, _), loop(50, 0, _))).
rewraps(call_with_depth_limit(true, 10, _)).
rewraps(wamalu(loop(+,+,+))).
rewraps(consult(parts(loop))).
rewraps(snapshot(true)).
undo(Goal) :- snapshot(Goal).
undo(Goal) :- \+ transaction(( Goal, fail )).
undo(Goal) :- \+ transaction(user:( Goal, fail ), []).
undo(Goal) :- catch(transaction(Goal, throw(undo), mutex), undo, true).
undo(Goal) :- call_with_inference_limit(snapshot(Goal), 10 000 000, _).
collect :- assertz(fact(1)), retract(fact(1)), garbage_collect_clauses.
main :- forall(( rewraps(Goal), undo(Goal) ), ( collect, loop(10, 0, Sum), print(Sum), nl )).

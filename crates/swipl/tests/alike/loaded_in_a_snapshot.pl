:- dynamic fact/1.
main :-
    snapshot(consult(parts(loop))),
    assertz(fact(1)), retract(fact(1)), garbage_collect_clauses,
    wamalu(loop(+,+,-)),
    call_with_depth_limit(loop(10, 0, Sum), 100, Depth),
    snapshot(print(Sum-Depth)), nl.

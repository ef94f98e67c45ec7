% A transaction holds none of the pack's updates.
:- consult(parts(loop)).
:- dynamic fact/1.
work(catch(loop(a, 0, _), _, true)).
work(call_with_inference_limit(loop(5, 0, _), 1000, _)).
work(wamalu(step(+,-))).
work(consult(parts(loop))).
is_of_the_pack(Update) :-
    arg(1, Update, Clause),
    clause_property(Clause, predicate(Module:Name/_)),
    ( sub_atom(Module, _, _, _, wamalu) ; sub_atom(Name, 0, _, _, '$wrap') ).
main :-
    loop(5, 0, _),
    forall(work(Goal),
           ( transaction(( Goal, assertz(fact(1)), transaction_updates(Updates),
                           include(is_of_the_pack, Updates, Own) )),
             print(Own), nl
           )),
    aggregate_all(count, fact(_), Count), print(Count), nl.

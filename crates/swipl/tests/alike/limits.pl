% The very counts agree, on backtracking and under nested limits too.
:- consult(parts(loop)).
least_limit(Goal, Limit) :-
    between(1, inf, Limit), call_with_inference_limit(Goal, Limit, R), R \== inference_limit_exceeded, !.
show(Goal) :- forall(Goal, ( numbervars(Goal, 0, _), print(Goal), nl )).
main :-
    show(call_with_depth_limit(fib(12, _), 100, _)),
    show(call_with_depth_limit(endless(7, _), 1000, _)),
    show(call_with_depth_limit(( member(N, [10, 500]), loop(N, 0, _) ), 100, _)),
    show(call_with_inference_limit(call_with_inference_limit(endless(7, _), 100000, _), 500, _)),
    show(least_limit(loop(10, 0, _), _)),
    show(fib(12, _)).

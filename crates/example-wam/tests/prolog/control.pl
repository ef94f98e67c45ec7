% Cut, control constructs and exceptions. Each line shows every solution of one goal.

main :- case(Name, Result, Goal), write(Name), write(':'), solutions(Result, Goal), nl, fail.
main.

solutions(Result, Goal) :-
    catch(( Goal, write(' '), write(Result), fail ; true ), Ball, caught(Ball)).

caught(error(Formal, _)) :- !, write(' error '), write(Formal).
caught(Ball) :- write(' ball '), write(Ball).

case(neck_cut, X, neck_cut(X)).
case(deep_cut, X-Y, deep_cut(X, Y)).
case(cut_after_retry, X, cut_after_retry(X)).
case(cut_in_disjunction, X, cut_in_disjunction(X)).
case(cut_in_nested_branch, X, cut_in_nested_branch(X)).
case(cut_in_condition, X, cut_in_condition(X)).
case(cut_in_negation, X, cut_in_negation(X)).
case(cut_in_call, X, ( call((digit(X), !)) ; X = 9 )).
case(cut_in_variable_goal, X, cut_in_variable_goal(!, X)).
case(cut_in_catch, X, ( catch((digit(X), !), _, true) ; X = 9 )).
case(if_then_else, X-Y, if_then_else(X, Y)).
case(if_without_else, X, if_without_else(X)).
case(called_if, X-Y, ( digit(X), ( X > 2 -> Y = big ; X > 1 -> digit(Y) ) )).
case(negation_binds_nothing, X, ( \+ \+ X = 1, X = 2 )).
case(protected_environment, X-Y, protected_environment(X, Y)).
case(catch_is_resatisfiable, X, catch(digit(X), _, true)).
case(catch_undoes_bindings, X-Y, ( catch((X = 1, throw(got(X))), got(Y), true), X = 2 )).
case(catch_passes_on, X, catch(catch(throw(b), a, X = inner), b, X = outer)).
case(catch_has_exited, X, ( catch(digit(X), _, write(wrong)), throw(late) )).
case(catch_is_reentered, X, catch((digit(X), ( X > 1 -> throw(again) ; true )), again, X = 0)).
case(recovery_throws, _, catch(throw(a), _, throw(b))).
case(ball_keeps_sharing, Y, catch(throw(f(X, X)), f(1, Y), true)).
case(ball_keeps_bigint, Y, catch((X is 2 ^ 100, throw(X)), Y, _ is 3 ^ 100)).
case(unbound_goal, _, call(_)).
case(number_goal, _, call(1)).
case(unknown_procedure, _, missing(1, 2)).
case(term_in_register, Y, triple(1 + 2, Y)).
case(aliased_registers, Z, aliased(X, X, Z)).
case(bound_result, X, ( digit(X), triple(1, X) )).
case(bigints_unify, yes, ( triple(2 ^ 70, X), triple(2 ^ 70, X), big(X) )).
case(kinds_do_not_unify, yes, triple(1, 3.0)).
case(result_outlives_call, X, result_outlives_call(X)).

digit(1).
digit(2).
digit(3).

neck_cut(1) :- !.
neck_cut(2).

deep_cut(X, Y) :- digit(X), X > 1, !, digit(Y).
deep_cut(9, 9).

cut_after_retry(X) :- digit(X), X > 5.
cut_after_retry(X) :- digit(X), !.
cut_after_retry(9).

cut_in_disjunction(X) :- ( X = 0 ; digit(X), ! ; X = 8 ).
cut_in_disjunction(9).

cut_in_nested_branch(X) :- digit(X), ( X > 1 -> ( fail ; ! ) ; true ).
cut_in_nested_branch(9).

cut_in_condition(X) :- ( digit(X), !, X > 1 -> true ; X = else ).
cut_in_condition(9).

cut_in_negation(X) :- digit(X), \+ ( !, fail ).

cut_in_variable_goal(Goal, X) :- digit(X), Goal.

if_then_else(X, Y) :- ( digit(X), X > 1 -> digit(Y) ; Y = none ).

if_without_else(X) :- digit(X), ( X =\= 2 -> true ).

protected_environment(X, Y) :- pair(X), pair(Y), X = Y.
pair(A-B) :- digit(A), digit(B), A < B.

triple(X, Y) :- Y is X * 3.

aliased(X, Y, Z) :- X is 20, Z is Y + 1.

big(3541774862152233910272).

result_outlives_call(X) :- A is 2 ^ 64, digit(B), C is A + B, digit(B), X is C - A.

:- consult(parts(loop)).
:- use_module(library(process)).
in_unit :- ( current_predicate(wamalu_status/2) -> wamalu_status(fib/2, unit(native)) ; true ).
saved :- fib(28, F), in_unit, print(F), nl, call_with_inference_limit(endless(7, _), 1000, R), print(R), nl.
main :- fib(9, _), tmp_file(state, File), qsave_program(File, [goal(saved), toplevel(halt)]), process_create(File, [], []), delete_file(File).

:- consult(parts(loop)).
:- use_module(library(process)).
saved :- fib(24, F), print(F), nl, call_with_inference_limit(endless(7, _), 1000, R), print(R), nl.
main :- tmp_file(state, File), qsave_program(File, [goal(saved), toplevel(halt)]), process_create(File, [], []), delete_file(File).

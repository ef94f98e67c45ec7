% Before SWI-Prolog 9.3.13, nothing catches thread_exit/1.
:- consult(parts(loop)).
exit :- ( current_prolog_flag(version, V), V < 90313 -> catch(thread_exit(stopped), _, true) ; thread_exit(stopped) ).
main :- endless(8, _), thread_create(endless(7, _), T), sleep(0.1), thread_signal(T, exit), thread_join(T, S), print(S), nl.

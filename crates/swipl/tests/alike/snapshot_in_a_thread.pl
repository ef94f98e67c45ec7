% The snapshot is older than any wrapper that the change would bring.
:- consult(parts(loop)).
show :- loop(10, 0, Sum), print(Sum), nl.
main :-
    thread_create(snapshot(( thread_send_message(main, inside), thread_get_message(go), show )), Thread),
    thread_get_message(inside),
    wamalu(loop(+,+,+)),
    show,
    thread_send_message(Thread, go),
    thread_join(Thread),
    show.

% Runs w_steps/5 in stretches, and frees the heap between them by failure.

:- dynamic(w_state/2).

w_recurrence(Steps, First, Inputs, Last) :-
    assertz(w_state(Steps, First)),
    repeat,
    retract(w_state(I, S)),
    End is max(0, I - 10000),
    w_steps(I, End, S, Inputs, Next),
    ( End =:= 0 -> true ; assertz(w_state(End, Next)), fail ),
    !,
    Last = Next.

w_steps(End, End, S, _, S) :- !.

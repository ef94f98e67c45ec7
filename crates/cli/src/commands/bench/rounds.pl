
% Follows the loaded files. w_goal/1 is the work, and gives the names and values of its variables.

w_main(0) :- !, w_say(w_bindings([])), halt.
w_main(Rounds) :- catch(w_rounds(Rounds), Ball, w_say(w_error(Ball))), halt.

% Failure frees the heap between rounds, for an engine that has no collector.
w_rounds(Rounds) :- More is Rounds - 1, w_times(More), \+ w_goal(_), fail.
w_rounds(_) :- w_goal(Bindings), !, w_say(w_bindings(Bindings)).
w_rounds(_) :- w_say(write(false)).

% Has N answers, most of which cost only a fact.
w_times(N) :- N >= 10, Tens is N // 10, w_times(Tens), w_digit(_).
w_times(N) :- Units is N mod 10, w_digit(Digit), Digit < Units.

w_digit(0). w_digit(1). w_digit(2). w_digit(3). w_digit(4).
w_digit(5). w_digit(6). w_digit(7). w_digit(8). w_digit(9).

w_say(Goal) :- nl, write('<<answer '), call(Goal), write(' >>'), nl.

w_error(error(Formal, _)) :- !, w_error(Formal).
w_error(Ball) :- write('error: '), writeq(Ball).

w_bindings(Bindings) :- w_bindings(Bindings, '').

w_bindings([], '') :- !, write(true).
w_bindings([], _).
w_bindings([_ = Value | Rest], Comma) :- var(Value), !, w_bindings(Rest, Comma).
w_bindings([Name = Value | Rest], Comma) :-
    write(Comma), write(Name), write(' = '), writeq(Value), w_bindings(Rest, ', ').


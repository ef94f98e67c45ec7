% Prints a line for each term of goals.pl, in any engine.

main :-
    open('goals.pl', read, Goals),
    say(ready),
    repeat,
    read(Goals, Goal),
    (   Goal == end_of_file
    ->  halt
    ;   catch(answer(Goal, Line), error(Line, _), true),
        say(Line),
        fail
    ).

answer(value(Expression), Value) :- Value is Expression.
answer(test(Comparison), Line) :- ( call(Comparison) -> Line = true ; Line = false ).

% An engine may crash, and the last line tells on which goal.
say(Line) :- writeq(Line), nl, flush_output.

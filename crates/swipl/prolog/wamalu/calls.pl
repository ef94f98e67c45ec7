:- module(wamalu_calls, [declined/3]).
:- set_module(base(system)).
:- use_module(library(lists), [min_list/2]).
:- use_module(definitions).
:- use_module(placement).

/** <module> What a call into the unit may need of Prolog

The wrapper calls decline/4, and the foreign code recheck/1 and sample/4.
*/

:- public decline/4, recheck/1, sample/4.

:- dynamic declined/3.                  % Blob, Reason, Count
:- volatile declined/3.

%!  decline(+Declined, +Predicate, +Blob, +Goal) is nondet.
%
%   Gives the answers to Goal that the unit has not. The predicate is paused
%   up to the first of them, so its recursion has Prolog's speed and stack
%   use, and a call that ends in an error is not offered again at each level.

decline(declined(changed, _, _), Predicate, _, Goal) :-
    !,
    beneath_wrapper(Goal, Inner),
    refresh(Predicate),
    call(Inner).
decline(declined(Why, Outputs, Given), Predicate, Blob, Goal) :-
    Reason = declined(Why, Outputs),
    count(Blob, Reason),
    beneath_wrapper(Goal, Inner),
    new_token(Token),
    ToSkip = answers(Given),
    setup_call_cleanup(pause(Token, [Predicate], Reason), Inner, resume(Token)),
    arg(1, ToSkip, Left),
    (   Left == none
    ->  true
    ;   Left == 0
    ->  nb_setarg(1, ToSkip, none),
        resume(Token)
    ;   count_down(ToSkip),
        fail
    ).

count_down(Counter) :- arg(1, Counter, Count), succ(Fewer, Count), nb_setarg(1, Counter, Fewer).

% A wrapper that the program has just added has seen this call already.
beneath_wrapper(Goal, Inner) :-
    ( has_other_wrapper(Goal), '$wrapped_implementation'(Goal, wamalu, Inner) -> true ; Inner = Goal ).

count(Blob, Reason) :-
    locked(( ( retract(declined(Blob, Reason, Before)) -> true ; Before = 0 ),
             succ(Before, After),
             assertz(declined(Blob, Reason, After))
           )).

%!  recheck(+Blob) is semidet.
%
%   Something has changed in a module that Blob draws on. True if Blob's own
%   clauses have not. That takes about three microseconds to see.

recheck(Blob) :-
    placed(_, Versions, unit(Blob, _, _)),
    !,
    are_current(Versions),
    credit(Blob, -3000, changes).

%!  sample(+Blob, +Arguments, +Crossings, +Weight) is semidet.
%
%   Repeats a short call in the unit and in Prolog, as far as it has come, and
%   credits the difference for the Weight crossings since the last sample.
%   Fails if the predicate has been given back.

sample(Blob, Arguments, Crossings, Weight) :-
    is_handed_over(Predicate, Blob),
    !,
    Predicate = Module:Name/_,
    Goal =.. [Name|Arguments],
    Answers is min(Crossings, 32),
    findall(Callee, reaches(Predicate, Callee), Callees),
    new_token(Token),
    least_time(Module:Goal, Answers, inf, InUnit),
    Decisive is InUnit + 200 000,
    setup_call_cleanup(pause(Token, Callees, slow),
                       least_time(Module:Goal, Answers, Decisive, InProlog),
                       resume(Token)),
    Gain is (InProlog - InUnit) // Answers,
    % The bounds keep one odd sample from deciding for many calls. Gains count double, since calls
    % tend to grow as a program runs, and giving back is for good.
    Saved is max(-5000, min(20 000, Gain + max(Gain, 0))) * Weight,
    credit(Blob, Saved, slow),
    \+ given_back(Blob, _).
sample(Blob, _, _, _) :- \+ given_back(Blob, _).

% In nanoseconds. The first run finds the caches cold, so unless it is decisive there are more.
least_time(Goal, Answers, Decisive, Time) :-
    time(Goal, Answers, First),
    (   First > Decisive
    ->  Time = First
    ;   findall(Later, ( between(1, 3, _), time(Goal, Answers, Later) ), Times),
        min_list(Times, Time)
    ).

time(Goal, Answers, Time) :-
    Left = answers(Answers),
    statistics(cputime, Start),
    \+ \+ ignore(( Goal, count_down(Left), Left = answers(0) )),
    statistics(cputime, End),
    Time is round((End - Start) * 1.0e9).

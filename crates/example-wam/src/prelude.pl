% The built-in predicates that can be written in Prolog.

X = X.
true.
fail :- a = b.
false :- fail.

% The compiler puts arithmetic and control in line, so these bodies do not call their heads. They
% serve goals that are built at run time, whose expressions arrive as terms in the registers.
X is Y :- X is Y.
X =:= Y :- X =:= Y.
X =\= Y :- X =\= Y.
X < Y :- X < Y.
X > Y :- X > Y.
X =< Y :- X =< Y.
X >= Y :- X >= Y.
\+ Goal :- \+ Goal.

call(Goal) :- '$level'(Level), '$call'(Goal, Level).

'$call'(Goal, _) :- '$unbound'(Goal), !, throw(error(instantiation_error, call/1)).
'$call'(!, Level) :- !, '$cut'(Level).
'$call'((A, B), Level) :- !, '$call'(A, Level), '$call'(B, Level).
'$call'((If -> Then ; Else), Level) :- !, ( If -> '$call'(Then, Level) ; '$call'(Else, Level) ).
'$call'((A ; B), Level) :- !, ( '$call'(A, Level) ; '$call'(B, Level) ).
'$call'((If -> Then), Level) :- !, ( If -> '$call'(Then, Level) ).
'$call'(Goal, _) :- '$dispatch'(Goal).

% A throw backtracks into the newest '$catch' whose Exited is unbound. A goal that exits with
% choices left binds it, and backtracking into that goal unbinds it again.
catch(Goal, Catcher, Recovery) :- '$catch'(_Exited, Goal, Catcher, Recovery).

'$catch'(Exited, Goal, _, _) :-
    '$level'(Before), call(Goal), '$level'(After),
    ( Before =:= After -> ! ; Exited = true ).
'$catch'(_, _, Catcher, Recovery) :-
    '$ball'(Ball),
    ( Ball = Catcher -> call(Recovery) ; throw(Ball) ).

:- module(wamalu_engine,
          [ guarded_clause/3,           % +Clause, :Rename, -Guarded
            differs/1,                  % ?Goal
            divides/1,                  % +Work
            read_flags/4                % +Route, -Level, -MaxStack, -MaxBits
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply), [foldl/4, foldl/5, foldl/6]).
:- use_module(bodies).

/** <module> Where the running Prolog may not calculate as the `swi` dialect does

To leave such a case to Prolog, the unit's copy of a clause tests for it, and
calls a predicate that declines.
*/

:- meta_predicate guarded_clause(+, 3, -).

%!  differs(?Goal) is det.

differs(prolog_differs).

% doubt(?Function, -Test): if Test holds of the operands, some SWI-Prolog rounds in its own way, or
% is wrong.
doubt(X / Y, ( integer(X), integer(Y), abs(X) \/ abs(Y) > 1 << 53, X mod Y =\= 0 )).
doubt(integer(X), X =:= 2.0 ** 63).
doubt(round(X), X =:= 2.0 ** 63).
doubt(_ << Count, abs(Count) > 1 << 30).
doubt(_ >> Count, abs(Count) > 1 << 30).
doubt(getbit(_, Index), Index > 1 << 30).
doubt(_ ^ Power, abs(Power) > 1 << 30).
doubt(_ ** Power, abs(Power) > 1 << 30).
doubt(rationalize(X), float(X)).
doubt(erfc(_), true).
doubt(nan, true).
doubt(Function, Test) :- doubt_in_libbf(Function, Test), \+ current_prolog_flag(gmp_version, _).

doubt_in_libbf(\ X, abs(X) > 1 << 53).
doubt_in_libbf(getbit(X, _), abs(X) > 1 << 53).
doubt_in_libbf(lcm(X, Y), min(X, Y) < 0).
doubt_in_libbf(powm(_, _, Modulus), Modulus =:= 1).
doubt_in_libbf(float_fractional_part(X), \+ float(X)).

%!  guarded_clause(+Clause, :Rename, -Guarded) is det.
%
%   Guarded answers as Clause does, but declines in each case of doubt. It names
%   no modules: call(Rename, Module, Goal, Renamed) gives its head and its calls,
%   and fails on those of the library.

guarded_clause((Module:Head :- Module:Body), Rename, (Renamed :- Guarded)) :-
    call(Rename, Module, Head, Renamed),
    guarded_goal(Body, Module-Rename, Guarded).

% The `true` keeps an if-then apart from a `;` around it, as the module did.
guarded_goal(Module:Goal, _-Rename, (true, Guarded)) :- !, guarded_goal(Goal, Module-Rename, Guarded).
guarded_goal(Goal, Module-Rename, Renamed) :-
    \+ ( shape(Goal, Shape), \+ library_goal(Shape, _) ),
    call(Rename, Module, Goal, Renamed),
    !.
guarded_goal(aggregate_all(Fold, Goal, Result), Scope, Guarded) :-
    !,
    guarded_goal(Goal, Scope, Inner),
    guarded_expression(Fold, Plain, Guards, true),
    (   memberchk(Fold, [max(Expression), min(Expression)]), callable(Expression)
    ->  % Without any answer, SWI-Prolog gives the expression itself.
        differs(Decline),
        Guarded = ( ( aggregate_all(Plain, (Inner, Guards), Best) -> true ; Decline, fail ), Result = Best )
    ;   Guarded = aggregate_all(Plain, (Inner, Guards), Result)
    ).
% The order of a float and an exact number depends on the version, and on the flag iso.
guarded_goal(Goal, _, Guarded) :-
    memberchk(Goal, [sort(List, _), msort(List, _)]),
    !,
    guard(( \+ forall(member(X, List), rational(X)), \+ forall(member(Y, List), float(Y)) ), Guarded, Goal).
guarded_goal(Goal, Scope, Guarded) :-
    shape(Goal, Shape),
    Shape =.. [Name|Kinds],
    Goal =.. [Name|Parts],
    foldl(guarded_part(Shape, Scope), Kinds, Parts, NewParts, Guarded, Last),
    Last =.. [Name|NewParts].

% The last two arguments are a conjunction of guards, and the hole at its end.
guarded_part(_, Scope, goal, Goal, Guarded, Hole, Hole) :- !, guarded_goal(Goal, Scope, Guarded).
guarded_part(Caller, Scope, closure, Closure, Renamed, Hole, Hole) :-
    !,
    closure_goal(Caller, Closure, Goal),
    guarded_goal(Goal, Scope, Guarded),
    closure_goal(Caller, Renamed, Guarded).
guarded_part(_, _, expression, Term, Plain, Guards, Hole) :- !, guarded_expression(Term, Plain, Guards, Hole).
guarded_part(_, _, _, Term, Term, Hole, Hole).

guarded_expression(Term, Plain, Guards, Hole) :-
    (   callable(Term)
    ->  goal_arguments(Term, Name, Operands),
        foldl(guarded_expression, Operands, Inner, Guards, Later),
        guarded_function(Name, Inner, Plain, Later, Hole)
    ;   Plain = Term,
        Guards = Hole
    ).

guarded_function(Name, Operands, Plain, Guards, Hole) :-
    foldl(evaluated, Operands, Values, Evaluations, Guard),
    Function =.. [Name|Values],
    findall(Function-Test, doubt(Function, Test), Doubts),
    (   Doubts == []
    ->  Plain =.. [Name|Operands],
        Guards = Hole
    ;   Plain = Function,
        Guards = Evaluations,
        foldl(guard_doubt(Function), Doubts, Guard, Hole)
    ).

% Within one expression Prolog keeps a whole rational apart from an integer: `2r3 * 3 / 4` is 1r2.
evaluated(Operand, Value, Goals, Hole) :-
    (   callable(Operand)
    ->  fraction_test(Operand, HasFraction),
        Goals = (Value is Operand, Guard),
        guard(( HasFraction, integer(Value) ), Guard, Hole)
    ;   Value = Operand,
        Goals = Hole
    ).

fraction_test(Term, Test) :-
    (   var(Term)
    ->  Test = ( rational(Term), \+ integer(Term) )
    ;   (   rational(Term), \+ integer(Term)
        ;   memberchk(Term, [_ rdiv _, rational(_), rationalize(_)])
        )
    ->  Test = true
    ;   compound(Term)
    ->  Term =.. [_|Operands],
        foldl(or_fraction, Operands, fail, Test)
    ;   Test = fail
    ).

or_fraction(Term, Earlier, ( Earlier ; Test )) :- fraction_test(Term, Test).

guard_doubt(Function, Function-Test, Guard, Hole) :- guard(Test, Guard, Hole).

guard(Test, ( ( Test -> Decline ; true ), Hole ), Hole) :- differs(Decline).

%!  divides(+Work) is semidet.
%
%   The flags iso and prefer_rationals could change the answers of this work.

divides(Work) :- once(( memberchk(/, Work) ; memberchk(^, Work) ; memberchk(**, Work) )).

%!  read_flags(+Route, -Level, -MaxStack, -MaxBits) is det.
%
%   Level says for which predicates the calling thread's flags give the answers that
%   the default flags do: 0 for none, 1 for those that do not divide, and 2 for all.
%
%   The flags float_overflow, float_zero_div and float_undefined need no look:
%   they matter only where the unit meets an error, and then Prolog runs the
%   call. The foreign code finds float_rounding in the processor.
%
%   Prolog keeps numbers on its stacks, and always allows one of 1,000 bytes. The
%   unit's are kept well below either bound, so that Prolog decides any case near it.

read_flags(Route, Level, MaxStack, MaxBits) :-
    current_prolog_flag(stack_limit, MaxStack),
    (   current_prolog_flag(max_integer_size, Bytes), integer(Bytes)
    ->  MaxBits is min(MaxStack, 2 * max(Bytes, 1000))
    ;   MaxBits = MaxStack
    ),
    (   current_prolog_flag(float_underflow, ignore),
        \+ ( current_prolog_flag(max_rational_size, Size), integer(Size) )
    ->  (   Route == dividing, current_prolog_flag(iso, false), current_prolog_flag(prefer_rationals, false)
        ->  Level = 2
        ;   Level = 1
        )
    ;   Level = 0
    ).

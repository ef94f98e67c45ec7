:- module(wamalu_engine,
          [ guarded_clause/2,           % +Clause, -Guarded
            limits_goal/3,              % -MaxStack, -MaxBits, -Goal
            flag_test/2                 % +Clauses, -Test
          ]).
:- set_module(base(system)).
:- use_module(library(apply), [foldl/4, foldl/5, foldl/6]).
:- use_module(library(lists), [member/2]).
:- use_module(bodies).

/** <module> Where the running Prolog may not calculate as the `swi` dialect does

Prolog runs any call that ends in an error in the unit. So to leave a case to
Prolog, the unit's copy of a clause tests for it and divides by zero.
*/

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

%!  guarded_clause(+Clause, -Guarded) is det.
%
%   Guarded answers as Clause does, but raises an error in each case of doubt.

guarded_clause((Head :- Body), (Head :- Guarded)) :- guarded_goal(Body, Guarded).

guarded_goal(aggregate_all(Fold, Goal, Result), Guarded) :-
    !,
    guarded_goal(Goal, Inner),
    guarded_expression(Fold, Plain, Guards, true),
    (   memberchk(Fold, [max(Expression), min(Expression)]), callable(Expression)
    ->  % Without any answer, SWI-Prolog gives the expression itself.
        Guarded = ( ( aggregate_all(Plain, (Inner, Guards), Best) -> true ; Best is 1 // 0 ),
                    Result = Best
                  )
    ;   Guarded = aggregate_all(Plain, (Inner, Guards), Result)
    ).
guarded_goal(Goal, Guarded) :-
    compound(Goal),
    shape(Goal, Shape),
    !,
    Shape =.. [Name|Kinds],
    Goal =.. [Name|Parts],
    foldl(guarded_part, Kinds, Parts, NewParts, Guarded, Last),
    Last =.. [Name|NewParts].
guarded_goal(Goal, Goal).

% The last two arguments are a conjunction of guards, and the hole at its end.
guarded_part(goal, Goal, Guarded, Hole, Hole) :- !, guarded_goal(Goal, Guarded).
guarded_part(_, Term, Plain, Guards, Hole) :- guarded_expression(Term, Plain, Guards, Hole).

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

guard(Test, ( ( Test -> _ is 1 // 0 ; true ), Hole ), Hole).

%!  limits_goal(-MaxStack, -MaxBits, -Goal) is det.
%
%   Goal finds the unit's limits for the calling thread. Prolog keeps numbers
%   on its stacks, and always allows one of 1,000 bytes. The unit's numbers are
%   kept well below either bound, so that Prolog decides any case near it.

limits_goal(MaxStack, MaxBits,
            ( current_prolog_flag(stack_limit, MaxStack),
              (   current_prolog_flag(max_integer_size, Bytes), integer(Bytes)
              ->  MaxBits is min(MaxStack, 2 * max(Bytes, 1000))
              ;   MaxBits = MaxStack
              )
            )).

%!  flag_test(+Clauses, -Test) is det.
%
%   Test succeeds if the calling thread's flags give Clauses the answers that
%   the default flags do.
%
%   The flags float_overflow, float_zero_div and float_undefined need no look:
%   they matter only where the unit meets an error, and then Prolog runs the
%   call. The foreign code finds float_rounding in the processor.

flag_test(Clauses, Test) :-
    Always = ( current_prolog_flag(float_underflow, ignore),
               \+ ( current_prolog_flag(max_rational_size, Size), integer(Size) )
             ),
    (   member((_ :- Body), Clauses),
        body_goal(Body, Goal),
        goal_function(Goal, Name/2),
        memberchk(Name, [/, ^, **])
    ->  Test = ( current_prolog_flag(iso, false),
                 current_prolog_flag(prefer_rationals, false),
                 Always
               )
    ;   Test = Always
    ).

:- module(wamalu_flags, [flag_test/3]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(bodies).

/** <module> The test that Prolog's flags are those which the unit follows

Only Prolog can read these flags, and each look costs as much as a short loop.
So a predicate looks only at those that can change its answer.

The flags float_overflow, float_zero_div and float_undefined need no look: they
matter only where the unit meets an error, and then Prolog runs the call. The
foreign code finds float_rounding in the processor.
*/

%!  flag_test(+Clauses, +Inputs, -Test) is det.
%
%   Test succeeds if Clauses answer as under the default flags, when they are
%   given `integers`, `floats` (integers too) or any `numbers`, as Inputs says.

flag_test(Clauses, Inputs, Test) :-
    findall(Flag, matters(Clauses, Inputs, Flag), Found),
    sort(Found, Flags),
    foldl(add_test, Flags, true, Test).

add_test(Flag, true, Test) :- !, default_test(Flag, Test).
add_test(Flag, Earlier, (Earlier, Test)) :- default_test(Flag, Test).

default_test(iso, current_prolog_flag(iso, false)).
default_test(prefer_rationals, current_prolog_flag(prefer_rationals, false)).
default_test(float_underflow, current_prolog_flag(float_underflow, ignore)).
default_test(max_rational_size, \+ ( current_prolog_flag(max_rational_size, Size), integer(Size) )).

matters(_, floats, float_underflow).
matters(_, numbers, Flag) :- member(Flag, [float_underflow, max_rational_size]).
matters(Clauses, _, Flag) :-
    member((Head :- Body), Clauses),
    (   sub_term(Number, Head-Body),
        number(Number),
        number_flag(Number, Flag)
    ;   body_goal(Body, Goal),
        goal_expression(Goal, Expression),
        sub_term(Term, Expression),
        callable(Term),
        functor(Term, Name, _, _),
        function_flag(Name, Flag)
    ).

number_flag(Number, float_underflow) :- float(Number).
number_flag(Number, max_rational_size) :- rational(Number), \+ integer(Number).

function_flag(Name, Flag) :-
    (   memberchk(Name, [ +, -, *, //, div, rem, mod, abs, sign, min, max, gcd, lcm, /\, \/, xor,
                          \, <<, >>, msb, lsb, popcount, getbit, powm, integer, truncate, floor,
                          ceiling, ceil, round, numerator, denominator, eval ])
    ->  fail
    ;   memberchk(Name, [/, ^, **])
    ->  member(Flag, [iso, prefer_rationals, float_underflow])
    ;   memberchk(Name, [rdiv, rational, rationalize])
    ->  Flag = max_rational_size
    ;   Flag = float_underflow
    ).

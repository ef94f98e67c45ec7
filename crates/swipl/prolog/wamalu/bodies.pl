:- module(wamalu_bodies,
          [ control/1,                  % ?Shape
            primitive/1,                % ?Shape
            library_goal/2,             % ?Shape, ?Module
            shape/2,                    % +Goal, -Shape
            goal_arguments/3,           % +Goal, -Name, -Arguments
            body_goal/2,                % +Body, -Goal
            is_arithmetic/1,            % +Goal
            goal_function/2             % +Goal, -Name/Arity
          ]).
:- set_module(base(system)).
:- use_module(library(lists), [member/2]).
:- discontiguous primitive/1, library_goal/2.

/** <module> The goals that the unit runs without any clauses

A shape has, for each argument of such a goal, what must stand there: a `goal`,
an `expression`, a `number` (or a variable), a `name` (an atom, or as for
`number`), or the `fold` of aggregate_all/3.
*/

%!  control(?Shape) is nondet.

control((goal, goal)).
control((goal ; goal)).
control((goal -> goal)).
control((goal *-> goal)).
control(\+ goal).

%!  primitive(?Shape) is nondet.
%
%   The unit has these built in. A clause that may mean the program's own version
%   of one, after redefine_system_predicate/1, stays with Prolog.

primitive(true).
primitive(fail).
primitive(false).
primitive(!).
primitive(number = number).
primitive(number is expression).
primitive(expression =:= expression).
primitive(expression =\= expression).
primitive(expression < expression).
primitive(expression > expression).
primitive(expression =< expression).
primitive(expression >= expression).

%!  library_goal(?Shape, ?Module) is nondet.
%
%   The unit has its own version of Module's predicate. Those of its library that
%   ISO defines are primitives here, since no module can simply define them again.

library_clause(Clause) :-
    wamalu_foreign:library_declarations(Texts),
    member(Text, Texts),
    term_to_atom(Shape, Text),
    (   autoloaded_from(Shape, Module)
    ->  Clause = library_goal(Shape, Module)
    ;   predicate_property(system:Shape, iso)
    ->  Clause = primitive(Shape)
    ;   predicate_property(system:Shape, implementation_module(Module)),
        Clause = library_goal(Shape, Module)
    ).

autoloaded_from(aggregate_all(_, _, _), aggregate).
autoloaded_from(must_be(_, _), error).

term_expansion(library, Clauses) :- findall(Clause, library_clause(Clause), Clauses).

library.

%!  shape(+Goal, -Shape) is semidet.

shape(Goal, Shape) :-
    functor(Goal, Name, Arity, Type),
    functor(Shape, Name, Arity, Type),
    once(( control(Shape) ; primitive(Shape) ; library_goal(Shape, _) )).

part(Goal, Kind, Part) :-
    compound(Goal),
    shape(Goal, Shape),
    arg(Index, Shape, Kind),
    arg(Index, Goal, Part).

%!  goal_arguments(+Goal, -Name, -Arguments) is det.

goal_arguments(Goal, Name, Arguments) :-
    ( atom(Goal) -> Name = Goal, Arguments = [] ; compound_name_arguments(Goal, Name, Arguments) ).

%!  body_goal(+Body, -Goal) is nondet.
%
%   Goal is Body or is inside it, and is no control construct.

body_goal(Goal, Goal) :- callable(Goal), \+ ( shape(Goal, Shape), control(Shape) ).
body_goal(Body, Goal) :- part(Body, goal, Part), body_goal(Part, Goal).

%!  is_arithmetic(+Goal) is semidet.

is_arithmetic(Goal) :- once(part(Goal, expression, _)).

%!  goal_function(+Goal, -Indicator) is nondet.
%
%   Goal evaluates this function: once for each occurrence.

goal_function(Goal, Function) :- part(Goal, expression, Term), function(Term, Function).
goal_function(Goal, Function) :- part(Goal, fold, Term), function(Term, Function).

function(Term, Name/Arity) :- callable(Term), functor(Term, Name, Arity, _).
function(Term, Function) :- compound(Term), arg(_, Term, Operand), function(Operand, Function).

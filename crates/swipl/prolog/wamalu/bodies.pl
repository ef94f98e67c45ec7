:- module(wamalu_bodies,
          [ control/1,                  % ?Shape
            primitive/1,                % ?Shape
            library_goal/2,             % ?Shape, ?Module
            evaluable/2,                % ?Name, ?Arity
            shape/2,                    % +Goal, -Shape
            goal_arguments/3,           % +Goal, -Name, -Arguments
            closure_goal/3,             % +Caller, ?Closure, ?Goal
            body_goal/2,                % +Body, -Goal
            is_arithmetic/1             % +Goal
          ]).
:- set_module(base(system)).
:- use_module(library(lists), [append/3, member/2]).
:- discontiguous primitive/1, library_goal/2.

/** <module> The goals that the unit runs without any clauses

A shape has, for each argument of such a goal, what must stand there: a `goal`,
an `expression`, a `number` or a `value` (here both are a number, a variable or a
list of those), a `name` (an atom, or as for `number`), the `fold` of
aggregate_all/3, or a `closure`, which is a goal that lacks its last arguments.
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
term_expansion(evaluables, Clauses) :-
    findall(evaluable(Name, Arity),
            ( current_arithmetic_function(Function), functor(Function, Name, Arity, _),
              wamalu_foreign:is_evaluable(Name, Arity)
            ),
            Clauses).

library.

%!  evaluable(?Name, ?Arity) is nondet.
%
%   Both Prolog and the unit have this function.

evaluables.

%!  shape(+Goal, -Shape) is semidet.

shape(Goal, Shape) :-
    functor(Goal, Name, Arity, Type),
    functor(Shape, Name, Arity, Type),
    ( control(Shape) -> true ; primitive(Shape) -> true ; library_goal(Shape, _) -> true ).

part(Goal, Kind, Part) :-
    compound(Goal),
    shape(Goal, Shape),
    arg(Index, Shape, Kind),
    arg(Index, Goal, Part).

%!  goal_arguments(+Goal, -Name, -Arguments) is det.

goal_arguments(Goal, Name, Arguments) :-
    ( atom(Goal) -> Name = Goal, Arguments = [] ; compound_name_arguments(Goal, Name, Arguments) ).

%!  closure_goal(+Caller, ?Closure, ?Goal) is det.
%
%   Goal is what Caller, such as a maplist/3, makes of its Closure. Give either.

closure_goal(Caller, Closure, Goal) :-
    functor(Caller, Mapping, Arity),
    ( memberchk(Mapping, [include, exclude]) -> Count = 1 ; Count is Arity - 1 ),
    length(Added, Count),
    (   nonvar(Closure)
    ->  goal_arguments(Closure, Name, Own), append(Own, Added, All), Goal =.. [Name|All]
    ;   Goal =.. [Name|All], once(append(Own, Added, All)), Closure =.. [Name|Own]
    ).

%!  body_goal(+Body, -Goal) is nondet.
%
%   Goal is Body or is inside it, and is no control construct.

body_goal(Goal, Goal) :- callable(Goal), \+ ( shape(Goal, Shape), control(Shape) ).
body_goal(Body, Goal) :- part(Body, goal, Part), body_goal(Part, Goal).

%!  is_arithmetic(+Goal) is semidet.

is_arithmetic(Goal) :- once(part(Goal, expression, _)).

:- module(wamalu_definitions,
          [ definition/2,               % +Predicate, -Definition
            source/2,                   % +Predicate, -Source
            version/2,                  % +Head, -Version
            has_other_wrapper/1,        % +Head
            has_special_meaning/2,      % +Head, -Property
            read_clause/3,              % +Head, -Body, -Reference
            clause_work/5,              % +Module, +Head, +Body, -Work, ?Tail
            odd_argument/2,             % +Goal, -Argument
            is_redefined/2,             % +Module, +Goal
            instruction/2               % +Reference, ?Instruction
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module(bodies).

/** <module> What one predicate is, and whether its own clauses suit the unit

A predicate is Module:Name/Arity throughout. Whatever does not suit throws fault(Why).
*/

%!  definition(+Predicate, -Definition) is det.
%
%   Definition is `library`, imported(Predicate), `facts`, rules(Work) or
%   fault(Why). Work is as for clause_work/5. Only the first facts of a table are
%   looked at, since Prolog may never need the rest.

definition(Predicate, Definition) :-
    source(Predicate, Source),
    catch(definition(Source, Predicate, Found), fault(Why), Found = fault(Why)),
    Definition = Found.

definition(library(_), _, library).
definition(imported(Owner), _:Indicator, imported(Owner:Indicator)).
definition(built_in, _, fault(not_own(built_in))).
definition(undefined, _, fault(not_own(undefined))).
definition(own, Module:Name/Arity, Definition) :-
    functor(Head, Name, Arity),
    (   has_special_meaning(Module:Head, Property)
    ->  Definition = fault(property(Property))
    ;   '$get_predicate_attribute'(Module:Head, multifile, 1)
    ->  Definition = fault(property(multifile))
    ;   current_prolog_flag(protect_static_code, true)
    ->  Definition = fault(hidden)
    ;   '$get_predicate_attribute'(Module:Head, number_of_rules, 0)
    ->  \+ \+ ( clause(Module:Head, _) -> check_arguments(Head) ; true ),
        Definition = facts
    ;   findall(Head-Body, clause(Module:Head, Body), Clauses),
        clauses_work(Clauses, Module, Work, []),
        ( memberchk(;, Work) -> forall(read_clause(Module:Head, _, _), true) ; true ),
        Definition = rules(Work)
    ).

clauses_work([], _) --> [].
clauses_work([Head-Body|Rest], Module) --> clause_work(Module, Head, Body), clauses_work(Rest, Module).

%!  source(+Predicate, -Source) is det.
%
%   Where a module gets a predicate from. This loads nothing.

source(Module:Name/Arity, Source) :-
    functor(Head, Name, Arity),
    functor(Shape, Name, Arity),
    (   default_module(Module, Ancestor),
        '$c_current_predicate'(_, Ancestor:Head),
        '$get_predicate_attribute'(Ancestor:Head, defined, 1)
    ->  ( '$get_predicate_attribute'(Ancestor:Head, imported, Owner) -> true ; Owner = Ancestor ),
        (   library_goal(Shape, Owner), \+ has_other_wrapper(Owner:Head)
        ->  Source = library(Shape)
        ;   '$module_property'(Owner, class(system))
        ->  Source = built_in
        ;   Owner == Module
        ->  Source = own
        ;   Source = imported(Owner)
        )
    ;   library_goal(Shape, _), current_prolog_flag(autoload, true), \+ may_autoload_own(Module, Name/Arity)
    ->  Source = library(Shape)
    ;   Source = undefined
    ).

may_autoload_own(Module, Indicator) :-
    '$autoload':current_autoload(Module:File, _, Imports),
    File \= library(_),
    ( Imports = import(Indicators) -> memberchk(Indicator, Indicators) ; true ).

%!  version(+Head, -Version) is det.
%
%   An integer that changes with the predicate's meaning, and is 0 if it is not
%   defined. The generation alone misses what abolish/1 or unload_file/1 removed.

version(Head, Version) :-
    (   '$get_predicate_attribute'(Head, last_modified_generation, Generation),
        '$get_predicate_attribute'(Head, number_of_clauses, Count),
        '$get_predicate_attribute'(Head, det, Det),
        \+ has_other_wrapper(Head)
    ->  Version is Generation * 1000003 + Count * 2 + Det + 1
    ;   Version = 0
    ).

%!  has_other_wrapper(+Head) is semidet.

has_other_wrapper(Head) :- '$wrapped_predicate'(Head, Wrappers), Wrappers \= [wamalu-_].

%!  has_special_meaning(+Head, -Property) is semidet.
%
%   The clauses of such a predicate are likely to change, or are not all of its meaning.

has_special_meaning(Head, Property) :-
    special(Property),
    '$get_predicate_attribute'(Head, Property, 1),
    !.
has_special_meaning(Head, wrapped) :- has_other_wrapper(Head).

special(dynamic).
special(foreign).
special(tabled).
special(ssu).
special(det).
special(transparent).

% ---- Reading a clause back, where clause/2 is not faithful ----

%!  read_clause(+Head, -Body, -Reference) is nondet.

read_clause(Module:Head, Body, Reference) :-
    ( current_prolog_flag(protect_static_code, true) -> throw(fault(hidden)) ; true ),
    '$clause'(Module:Head, Body, Reference, Slots),
    ( compound(Head) -> join_slots(Slots, Head) ; true ),
    ( hides_disjunction(Reference, Body) -> throw(fault(qualified_condition)) ; true ).

% The compiler moves a leading `X = 0` into the head, and clause/2 of SWI-Prolog 9.0.4 then gives
% the body a new variable for X. The first slots of the frame say which argument that was.
join_slots([], _).
join_slots([Slot = Variable|Rest], Head) :-
    Index is Slot + 1,
    ( arg(Index, Head, Argument) -> Variable = Argument ; true ),
    join_slots(Rest, Head).

% `( Module:(If -> Then) ; Or )` is a disjunction, but reads back as an if-then-else.
hides_disjunction(Reference, Body) :-
    once(alternative(Body, _)),
    findall(Left, ( alternative(Body, Left), Left \= (_ -> _), Left \= (_ *-> _) ), Shown),
    findall(Offset, instruction(Reference, c_or(Offset)), Compiled),
    length(Shown, Count),
    \+ length(Compiled, Count).

alternative((Left ; _), Left).
alternative(Body, Left) :- control_part(Body, Part), alternative(Part, Left).

control_part(Body, Part) :- compound(Body), shape(Body, Shape), control(Shape), arg(_, Body, Part), nonvar(Part).

%!  instruction(+Reference, ?Instruction) is nondet.

instruction(Reference, Instruction) :- instruction(Reference, 0, Instruction).

instruction(Reference, From, Instruction) :-
    '$fetch_vm'(Reference, From, Next, Found),
    ( Instruction = Found ; instruction(Reference, Next, Instruction) ).

% ---- Checking a clause ----

%!  clause_work(+Module, +Head, +Body, -Work, ?Tail) is det.
%
%   Work has a Predicate for each call, and the name of each function, of each
%   primitive and of each `;`.

clause_work(Module, Head, Body) -->
    { check_arguments(Head) },
    ( { Body == true } -> [] ; goal(Body, Module) ).

% Each shape gets a clause that checks its parts, since files load the slower for this walk.
term_expansion(shapes, Rules) :- findall(Rule, shape_rule(Rule), Rules).

shape_rule((shaped(Goal, Module, Work, Tail) :- Own, Parts)) :-
    ( control(Shape) ; primitive(Shape) ; library_goal(Shape, _) ),
    Shape =.. [Name|Kinds],
    functor(Shape, Name, Arity),
    functor(Goal, Name, Arity),
    Goal =.. [Name|Arguments],
    parts_check(Kinds, Arguments, Shape, Module, Rest, Tail, Parts),
    (   Name == (;) -> Own = (!, Work = [;|Rest])
    ;   control(Shape) -> Own = (!, Work = Rest)
    ;   primitive(Shape) -> Own = (!, check_primitive(Module, Goal), Work = [Name|Rest])
    ;   Own = (source(Module:Name/Arity, library(_)), !, Work = [Module:Name/Arity|Rest])
    ).

parts_check([], [], _, _, Work, Tail, Work = Tail).
parts_check([Kind|Kinds], [Part|Parts], Shape, Module, Work, Tail, (Check, Checks)) :-
    (   Kind == closure
    ->  Check = closure(Part, Shape, Module, Work, Rest)
    ;   Check =.. [Kind, Part, Module, Work, Rest]
    ),
    parts_check(Kinds, Parts, Shape, Module, Rest, Tail, Checks).

goal(Goal, Module) --> ( { callable(Goal) } -> shaped(Goal, Module) ; { throw(fault(calls(call/1))) } ).

shapes.
shaped(Module:Goal, _) --> { atom(Module) }, !, goal(Goal, Module).
shaped(Goal, Module) -->
    { functor(Goal, Name, Arity, _),
      (   '$get_predicate_attribute'(Module:Goal, system, 1), source(Module:Name/Arity, built_in)
      ->  throw(fault(calls(Name/Arity)))
      ;   check_arguments(Goal)
      )
    },
    [Module:Name/Arity].

value(Term, _) --> { is_value(Term) -> true ; throw(fault(argument(Term))) }.

number(Term, Module) --> value(Term, Module).

closure(Closure, Caller, Module) -->
    (   { callable(Closure), Closure \= _:_ }
    ->  { check_arguments(Closure), closure_goal(Caller, Closure, Goal) },
        goal(Goal, Module)
    ;   { throw(fault(calls(call/1))) }
    ).

name(Term, Module) --> ( { atom(Term) } -> [] ; number(Term, Module) ).

fold(Term, Module) -->
    (   { Term == count }
    ->  []
    ;   { nonvar(Term), memberchk(Term, [sum(Expression), max(Expression), min(Expression)]) }
    ->  expression(Expression, Module)
    ;   { throw(fault(fold(Term))) }
    ).

expression(Term, Module) -->
    (   { callable(Term), functor(Term, Name, Arity, _), evaluable(Name, Arity) }
    ->  [Name],
        operands(Arity, Term, Module)
    ;   { is_plain_number(Term) -> true ; throw(fault(evaluates(Term))) }
    ).

operands(Index, Term, Module) -->
    (   { Index > 0 }
    ->  { arg(Index, Term, Operand), Earlier is Index - 1 },
        expression(Operand, Module),
        operands(Earlier, Term, Module)
    ;   []
    ).

check_primitive(Module, Goal) :-
    ( is_redefined(Module, Goal) -> functor(Goal, Name, Arity), throw(fault(redefined(Name/Arity))) ; true ).

%!  is_redefined(+Module, +Goal) is semidet.
%
%   Which version of such a primitive runs depends on when its clause was compiled. The module has
%   an entry from redefine_system_predicate/1 on, even before the new version has clauses.

is_redefined(Module, Goal) :- Module \== system, '$c_current_predicate'(_, Module:Goal).

check_arguments(Goal) :- ( odd_argument(Goal, Term) -> throw(fault(argument(Term))) ; true ).

%!  odd_argument(+Goal, -Argument) is nondet.

odd_argument(Goal, Term) :- compound(Goal), arg(_, Goal, Term), nonvar(Term), \+ is_value(Term).

is_value(Term) :-
    (   var(Term) -> true
    ;   Term = [Head|Tail] -> is_value(Head), is_value(Tail)
    ;   Term == [] -> true
    ;   is_plain_number(Term)
    ).

% Versions of SWI-Prolog disagree on NaNs.
is_plain_number(Term) :-
    ( var(Term) -> true ; float(Term) -> \+ float_class(Term, nan) ; number(Term) ).

:- module(wamalu_definitions,
          [ definitions/5,              % +Predicate, +MostFacts, -Versions, -Clauses, -Fault
            are_current/1,              % +Versions
            has_other_wrapper/1         % +Head
          ]).
:- set_module(base(system)).
:- use_module(library(apply), [foldl/5, foldl/6, maplist/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(bodies).

/** <module> The clauses of a predicate and of all that it calls

A predicate is Module:Name/Arity throughout.
*/

%!  definitions(+Predicate, +MostFacts, -Versions, -Clauses, -Fault) is det.
%
%   Clauses define Predicate and all that it reaches. They name no module: a
%   predicate of another one is renamed. Fault is `none`, or else the walk
%   stopped at fault(Culprit, Why). Versions has Predicate-Version for all
%   that the walk looked at. A table of facts is cut short at MostFacts, unless
%   that is `all`.

definitions(Root, MostFacts, Versions, Clauses, Fault) :-
    walk([Root], Root-MostFacts, [], Versions, Clauses, Fault).

walk([], _, Versions, Versions, [], none).
walk([Predicate|Rest], Job, Seen, Versions, Clauses, Fault) :-
    (   memberchk(Predicate-_, Seen)
    ->  walk(Rest, Job, Seen, Versions, Clauses, Fault)
    ;   version(Predicate, Version),
        catch(definition(Predicate, Job, Own, Callees), fault(Why), true),
        (   var(Why)
        ->  append(Own, More, Clauses),
            append(Callees, Rest, Agenda),
            walk(Agenda, Job, [Predicate-Version|Seen], Versions, More, Fault)
        ;   Versions = [Predicate-Version|Seen],
            Clauses = [],
            Fault = fault(Predicate, Why)
        )
    ).

%!  are_current(+Versions) is semidet.
%
%   True if none of these predicates has changed.

are_current([]).
are_current([Predicate-Version|Rest]) :-
    (   version(Predicate, Version)
    ->  true
    ;   % That the library's own has been autoloaded is no change.
        Version == none,
        source(Predicate, library(_))
    ),
    are_current(Rest).

% The generation alone misses clauses that abolish/1 or unload_file/1 removed.
version(Module:Name/Arity, Version) :-
    functor(Head, Name, Arity),
    (   '$get_predicate_attribute'(Module:Head, number_of_clauses, Count),
        \+ has_other_wrapper(Module:Head)
    ->  '$get_predicate_attribute'(Module:Head, last_modified_generation, Generation),
        '$get_predicate_attribute'(Module:Head, det, Det),
        Version = version(Generation, Count, Det)
    ;   Version = none
    ).

%!  has_other_wrapper(+Head) is semidet.

has_other_wrapper(Head) :- '$wrapped_predicate'(Head, Wrappers), Wrappers \= [wamalu-_].

% ---- Predicates ----

definition(Predicate, Root-MostFacts, Clauses, Callees) :-
    Predicate = _:Indicator,
    source(Predicate, Source),
    (   Source == own
    ->  Root = Home:_,
        own_clauses(Predicate, Home, MostFacts, Clauses, Callees)
    ;   Predicate == Root
    ->  throw(fault(not_own(Source)))
    ;   Source = imported(Owner)
    ->  Clauses = [], Callees = [Owner:Indicator]
    ;   Source = library(_)
    ->  Clauses = [], Callees = []
    ;   throw(fault(not_own(Source)))
    ).

% Where a module gets a predicate from. This loads nothing.
source(Module:Name/Arity, Source) :-
    functor(Head, Name, Arity),
    functor(Shape, Name, Arity),
    (   default_module(Module, Ancestor),
        current_predicate(Ancestor:Name/Arity)
    ->  predicate_property(Ancestor:Head, implementation_module(Owner)),
        (   library_goal(Shape, Owner), \+ has_other_wrapper(Owner:Head)
        ->  Source = library(Shape)
        ;   module_property(Owner, class(system))
        ->  Source = built_in
        ;   Owner == Module
        ->  Source = own
        ;   Source = imported(Owner)
        )
    ;   library_goal(Shape, _), current_prolog_flag(autoload, true)
    ->  Source = library(Shape)
    ;   Source = undefined
    ).

own_clauses(Module:Name/Arity, Home, MostFacts, Clauses, Callees) :-
    functor(Head, Name, Arity),
    forall(unfit_property(Module:Head, Property), throw(fault(property(Property)))),
    catch(read_clauses(Module:Head, MostFacts, Pairs),
          error(permission_error(_, _, _), _),
          throw(fault(hidden))),
    foldl(local_clause(Home, Module), Pairs, Clauses, Callees, []).

% The clauses of such a predicate are likely to change, or are not all of its meaning.
unfit_property(Head, Property) :-
    member(Property, [foreign, dynamic, multifile, tabled, ssu, det, transparent]),
    '$get_predicate_attribute'(Head, Property, 1).
unfit_property(Head, wrapped) :- has_other_wrapper(Head).

% ---- Reading a clause back, where clause/2 is not faithful ----

read_clauses(Module:Head, MostFacts, Pairs) :-
    (   MostFacts \== all, '$get_predicate_attribute'(Module:Head, number_of_rules, 0)
    ->  once(findnsols(MostFacts, Head-Body, read_clause(Module:Head, Body), Pairs))
    ;   findall(Head-Body, read_clause(Module:Head, Body), Pairs)
    ).

read_clause(Module:Head, Body) :-
    '$clause'(Module:Head, Body, Reference, Slots),
    goal_arguments(Head, _, Arguments),
    maplist(join_slot(Head), Slots),
    maplist(check_number, Arguments),
    ( compound(Body), hides_disjunction(Reference, Body) -> throw(fault(qualified_condition)) ; true ).

% The compiler moves a leading `X = 0` into the head, and clause/2 of SWI-Prolog 9.0.4 then gives
% the body a new variable for X. The first slots of the frame say which argument that was.
join_slot(Head, Slot = Variable) :-
    Index is Slot + 1,
    ( compound(Head), arg(Index, Head, Argument) -> Variable = Argument ; true ).

% `( Module:(If -> Then) ; Or )` is a disjunction, but reads back as an if-then-else.
hides_disjunction(Reference, Body) :-
    findall(Left, alternative(Body, Left), Lefts),
    Lefts \== [],
    findall(Left, ( member(Left, Lefts), Left \= (_ -> _), Left \= (_ *-> _) ), Shown),
    findall(Offset, disjunction_at(Reference, 0, Offset), Compiled),
    length(Shown, Count),
    \+ length(Compiled, Count).

alternative(Body, Left) :-
    compound(Body),
    shape(Body, Shape),
    control(Shape),
    ( Body = (Left ; _) ; arg(_, Body, Part), alternative(Part, Left) ).

disjunction_at(Reference, From, Offset) :-
    '$fetch_vm'(Reference, From, Next, Instruction),
    ( Instruction = c_or(_), Offset = From ; disjunction_at(Reference, Next, Offset) ).

% ---- Clauses without modules. The lists hold their callees. ----

local_clause(Home, Module, Head-Body, (LocalHead :- LocalBody)) -->
    { local_call(Home, Module, Head, LocalHead) },
    local(Home, Module, goal, Body, LocalBody).

local(Home, Module, goal, Goal, Local) --> !, local_goal(Goal, Home, Module, Local).
local(_, _, Kind, Term, Term) --> { check(Kind, Term) }.

local_goal(Goal, _, _, _) --> { \+ callable(Goal) }, !, { throw(fault(calls(call/1))) }.
% The `true` keeps an if-then apart from a `;` around it, as the module did.
local_goal(Module:Goal, Home, _, (true, Local)) -->
    { atom(Module) },
    !,
    local_goal(Goal, Home, Module, Local).
local_goal(Goal, Home, Module, Local) -->
    { shape(Goal, Shape), \+ library_goal(Shape, _) },
    !,
    { check_not_redefined(Module, Shape) },
    local_parts(Shape, Goal, Home, Module, Local).
local_goal(Goal, Home, Module, Local) -->
    { functor(Goal, Name, Arity, _), source(Module:Name/Arity, Source) },
    [Module:Name/Arity],
    (   { Source = library(Shape) }
    ->  local_parts(Shape, Goal, Home, Module, Local)
    ;   { Source == built_in }
    ->  { throw(fault(calls(Name/Arity))) }
    ;   { ( Source = imported(Owner) -> true ; Owner = Module ),
          goal_arguments(Goal, _, Arguments),
          maplist(check_number, Arguments),
          local_call(Home, Owner, Goal, Local)
        }
    ).

local_parts(Shape, Goal, Home, Module, Local) -->
    { Shape =.. [Name|Kinds], goal_arguments(Goal, _, Parts) },
    foldl(local(Home, Module), Kinds, Parts, LocalParts),
    { Local =.. [Name|LocalParts] }.

% A program's own between/3, say, is renamed too: another module may call the library's.
local_call(Home, Module, Goal, Local) :-
    goal_arguments(Goal, Name, Arguments),
    (   Module == Home, \+ shape(Goal, _)
    ->  LocalName = Name
    ;   format(atom(LocalName), '~q', [Module:Name])
    ),
    Local =.. [LocalName|Arguments].

% Which version such a goal runs depends on when its clause was compiled. The module has an entry
% from redefine_system_predicate/1 on, even before the new version has clauses.
check_not_redefined(Module, Shape) :-
    (   primitive(Shape), Module \== system, '$c_current_predicate'(_, Module:Shape)
    ->  functor(Shape, Name, Arity),
        throw(fault(redefined(Name/Arity)))
    ;   true
    ).

check(number, Term) :- check_number(Term).
check(name, Term) :- ( atom(Term) -> true ; check_number(Term) ).
check(fold, Term) :-
    (   Term == count
    ->  true
    ;   nonvar(Term), memberchk(Term, [sum(Expression), max(Expression), min(Expression)])
    ->  check(expression, Expression)
    ;   throw(fault(fold(Term)))
    ).
check(expression, Term) :-
    (   callable(Term), functor(Term, Name, Arity, _), wamalu_foreign:is_evaluable(Name, Arity)
    ->  goal_arguments(Term, _, Operands),
        maplist(check(expression), Operands)
    ;   is_plain_number(Term)
    ->  true
    ;   throw(fault(evaluates(Term)))
    ).

check_number(Term) :- ( is_plain_number(Term) -> true ; throw(fault(argument(Term))) ).

% Versions of SWI-Prolog disagree on NaNs.
is_plain_number(Term) :- var(Term), !.
is_plain_number(Term) :- number(Term), \+ ( float(Term), float_class(Term, nan) ).

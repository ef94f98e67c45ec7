:- module(wamalu_definitions, [definitions/2]).
:- use_module(library(apply), [foldl/5, maplist/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(prolog_wrap), []).
:- use_module(bodies).

/** <module> The clauses of a predicate and of all that it calls

A predicate is Module:Name/Arity throughout.
*/

%!  definitions(+Predicate, -Definitions) is det.
%
%   Definitions has Predicate-clauses(List) for Predicate and all that it
%   reaches. The clauses name no module: a predicate of another one is renamed.
%   The list ends early, with Predicate-fault(Fault), at one that the unit must
%   not be given.

definitions(Root, Definitions) :-
    Root = Home:_,
    definitions([Root], Home, [], Definitions).

definitions([], _, _, []).
definitions([Predicate|Rest], Home, Seen, Definitions) :-
    (   memberchk(Predicate, Seen)
    ->  definitions(Rest, Home, Seen, Definitions)
    ;   catch(clauses(Predicate, Home, Clauses, Callees), fault(Fault), true),
        (   nonvar(Fault)
        ->  Definitions = [Predicate-fault(Fault)]
        ;   Definitions = [Predicate-clauses(Clauses)|More],
            append(Callees, Rest, Agenda),
            definitions(Agenda, Home, [Predicate|Seen], More)
        )
    ).

clauses(Module:Name/Arity, Home, Clauses, Callees) :-
    functor(Head, Name, Arity),
    % This test comes first because it loads nothing.
    ( current_predicate(Module:Name/Arity) -> true ; throw(fault(undefined)) ),
    predicate_property(Module:Head, implementation_module(Owner)),
    ( Owner == Module -> true ; throw(fault(imported(Owner))) ),
    forall(unfit_property(Module:Head, Property), throw(fault(property(Property)))),
    catch(findall(Head-Body, ( read_clause(Module:Head, Body), check_arguments(Head) ), Pairs),
          error(permission_error(_, _, _), _),
          throw(fault(hidden))),
    foldl(local_clause(Home, Module), Pairs, Clauses, Callees, []).

% The compiler moves a leading `X = 0` into the head, and clause/2 of SWI-Prolog 9.0.4 then gives
% the body a new variable for X. The first slots of the frame say which argument that was.
read_clause(Module:Head, Body) :-
    '$clause'(Module:Head, Body, _, Slots),
    maplist(join_slot(Head), Slots).

join_slot(Head, Slot = Variable) :-
    Index is Slot + 1,
    ( compound(Head), arg(Index, Head, Argument) -> Variable = Argument ; true ).

% The clauses of such a predicate can change unseen, or are not all of its meaning.
unfit_property(Head, Property) :-
    member(Property, [foreign, dynamic, multifile, tabled, ssu, det, transparent]),
    predicate_property(Head, Property).
unfit_property(Head, wrapped) :-
    predicate_property(Head, wrapped(Wrappers)),
    member(Name, Wrappers),
    Name \== wamalu.

local_clause(Home, Module, Head-Body, (LocalHead :- LocalBody), Callees, Tail) :-
    local_goal(Home, Module, Head, LocalHead),
    phrase(local_body(Body, Home, Module, LocalBody), Callees, Tail).

local_body(Goal, _, _, _) --> { \+ callable(Goal) }, !, { throw(fault(calls(call/1))) }.
local_body(Module:Goal, Home, _, Local) -->
    { atom(Module) }, !,
    local_body(Goal, Home, Module, Local).
local_body(\+ Goal, Home, Module, \+ Local) --> !, local_body(Goal, Home, Module, Local).
local_body(Body, Home, Module, Local) -->
    { connective(Body, Name, First, Second) }, !,
    local_body(First, Home, Module, LocalFirst),
    local_body(Second, Home, Module, LocalSecond),
    { once(connective(Local, Name, LocalFirst, LocalSecond)) }.
local_body(Goal, _, _, Goal) --> { is_primitive(Goal) }, !, { check_primitive(Goal) }.
local_body(Goal, Home, Module, Local) -->
    { functor(Goal, Name, Arity, _),
      owner(Module:Goal, Name/Arity, Owner),
      (   module_property(Owner, class(system))
      ->  throw(fault(calls(Name/Arity)))
      ;   check_arguments(Goal)
      ),
      local_goal(Home, Owner, Goal, Local)
    },
    [Owner:Name/Arity].

owner(Module:Goal, Indicator, Owner) :-
    (   current_predicate(system:Indicator),
        \+ ( current_predicate(Module:Indicator),
             predicate_property(Module:Goal, implementation_module(Module)) )
    ->  Owner = system
    ;   default_module(Module, Ancestor),
        current_predicate(Ancestor:Indicator)
    ->  predicate_property(Ancestor:Goal, implementation_module(Owner))
    ;   Owner = Module
    ).

local_goal(Home, Module, Goal, Local) :-
    name_arguments(Goal, Name, Arguments),
    ( Module == Home -> LocalName = Name ; format(atom(LocalName), '~q', [Module:Name]) ),
    Local =.. [LocalName|Arguments].

name_arguments(Goal, Name, Arguments) :-
    ( atom(Goal) -> Name = Goal, Arguments = [] ; compound_name_arguments(Goal, Name, Arguments) ).

check_primitive(Left = Right) :- !, check_arguments(Left = Right).
check_primitive(Goal) :-
    ( Goal = (Left is _) -> check_argument(Left) ; true ),
    forall(( goal_expression(Goal, Expression), sub_term(Term, Expression) ), check_operand(Term)).

check_arguments(Goal) :-
    name_arguments(Goal, _, Arguments),
    maplist(check_argument, Arguments).

check_argument(Term) :- ( var(Term) ; number(Term) ), !.
check_argument(Term) :- throw(fault(argument(Term))).

check_operand(Term) :- ( var(Term) ; number(Term) ), !.
check_operand(Term) :-
    callable(Term),
    functor(Term, Name, Arity, _),
    wamalu_foreign:is_evaluable(Name, Arity),
    !.
check_operand(Term) :- throw(fault(evaluates(Term))).

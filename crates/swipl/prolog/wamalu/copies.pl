:- module(wamalu_copies,
          [ copy_module/3,              % +Kind, +Module, -CopyModule
            has_copy/3                  % +Kind, +Handle, +Head
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(bodies).
:- use_module(definitions).
:- use_module(state).

/** <module> The clauses that Prolog runs in place of a wrapped predicate's own

The predicate's own would pass the wrapper at each level of their recursion,
and no call beneath a wrapper is a last call. So Prolog runs a copy, which calls
itself. It is made when first needed, under the same name in a hidden module.

There are two kinds: the `copy` that all threads share, and the `draft` of a
thread that is loading the predicate's file again.
*/

%!  copy_module(+Kind, +Module, -CopyModule) is det.

copy_module(Kind, Module, Copy) :- atomic_list_concat(['$wamalu ', Kind, ' of ', Module], Copy).

%!  has_copy(+Kind, +Handle, +Head) is semidet.
%
%   Brings the copy up to date. Fails if clauses alone would not do, as when
%   the predicate has been tabled since it was wrapped.

has_copy(Kind, Handle, Head) :-
    \+ has_special_meaning(Head, _),
    (   is_current(Kind, Handle, Head)
    ->  true
    ;   exclusively(( is_current(Kind, Handle, Head) -> true ; make_copy(Kind, Handle, Head) ))
    ).

is_current(Kind, Handle, Head) :-
    wanted_version(Handle, Head, _, Version),
    version_field(Kind, Field),
    wamalu_foreign:field(Handle, Field, Version).

% A predicate that is too large to compile as yet earns that by its calls. So then its copy calls the
% predicate itself, and each level is offered.
wanted_version(Handle, Head, IsCold, Version) :-
    version(Head, Own),
    Own > 0,
    wamalu_foreign:field(Handle, is_cold, IsCold),
    Version is Own * 2 + IsCold.

version_field(copy, copy_version).
version_field(draft, draft_version).

make_copy(Kind, Handle, Module:Goal) :-
    functor(Goal, Name, Arity),
    functor(Head, Name, Arity),
    wanted_version(Handle, Module:Head, IsCold, Version),
    ( IsCold == 1 -> Self = none ; Self = Name/Arity ),
    catch(findall(Optimise-(Head :- Copied),
                  ( read_clause(Module:Head, Body, Reference),
                    ( instruction(Reference, a_enter) -> Optimise = true ; Optimise = false ),
                    copied(Module, Self, Body, Copied)
                  ),
                  Clauses),
          fault(_),
          fail),
    copy_module(Kind, Module, Copy),
    % As it is multifile, a new version frees nothing that another thread may be in.
    forall(member(Property, [multifile, volatile]), '$set_predicate_attribute'(Copy:Head, Property, true)),
    replace_clauses(Copy, Name/Arity, Clauses),
    version_field(Kind, Field),
    wamalu_foreign:set_field(Handle, Field, Version).

copied(Module, Self, Goal, Copied) :-
    (   callable(Goal), shape(Goal, Shape), control(Shape)
    ->  Goal =.. [Name|Parts],
        maplist(copied(Module, Self), Parts, CopiedParts),
        Copied =.. [Name|CopiedParts]
    ;   callable(Goal), shape(Goal, Shape), primitive(Shape)
    ->  (   is_redefined(Module, Shape) -> throw(fault(redefined(Shape)))
        ;   compound(Shape), arg(_, Shape, goal) -> Copied = Module:Goal
        ;   Copied = Goal
        )
    ;   callable(Goal), functor(Goal, Name, Arity, _), Self == Name/Arity
    ->  Copied = Goal
    ;   Copied = Module:Goal
    ).

% Each copy is a source of its own, since loading that again replaces static clauses all at once,
% and is no part of a transaction.
replace_clauses(Copy, Indicator, Clauses) :-
    format(atom(Source), '~k', [Copy:Indicator]),
    setup_call_cleanup(( '$style_check'(Style, 0), '$start_consult'(Source, 0.0) ),
                       forall(member(Optimise-Clause, Clauses),
                              with_flag(optimise, Optimise, '$record_clause'(Copy:Clause, Source, Source:0))),
                       ( '$end_consult'(Source), '$style_check'(_, Style) )).

:- module(wamalu_requests,
          [ request/1,                  % :Modes
            request_all/0,
            requested/2,                % ?Predicate, ?Mode
            output_set/2                % +Signs, -Outputs
          ]).
:- set_module(base(system)).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module(definitions).
:- use_module(outlines).
:- use_module(state).
:- use_module(wrappers).
:- autoload(library(error), [domain_error/2, instantiation_error/1, must_be/2]).
:- autoload(report, [complain/2]).

/** <module> What the directives ask for, and when it is handed over

A directive precedes its clauses, so it only leaves a request. The predicate is
wrapped when code could next call it: before a later directive, or at the end of
the file. Only speed depends on these moments, since each call checks that what
it runs is still the program's. So inside a transaction, where the pack may not
write, directives and loads are passed over.
*/

:- dynamic
    requested_all/1,                    % File
    named/5,                            % Name, Arity, Module, Signs, File
    unsettled/3,                        % Name, Arity, Module
    unreported/3,                       % Key, Signs, File
    settled/1.                          % File

:- volatile unsettled/3, unreported/3, settled/1.
:- thread_local reloading/1, followed/1.    % File

% A pack that was loaded inside a transaction has no hooks.
may_write :- \+ current_transaction(_), is_wrapped('$syspreds':snapshot(_)).

request(_) :- \+ may_write, !.
request(Module:Modes) :-
    findall(Predicate-Signs, named_mode(Modes, Module, Predicate, Signs), Pairs),
    ( loading(File) -> true ; File = [] ),
    forall(member((Owner:Name/Arity)-Signs, Pairs),
           ( add(named(Name, Arity, Owner, Signs, File)), add(unsettled(Name, Arity, Owner)) )),
    ( File == [] -> settle, report ; settle_after_loading(File) ).

request_all :- \+ may_write, !.
request_all :-
    (   loading(File)
    ->  add(requested_all(File)),
        retractall(settled(File)),
        settle_after_loading(File)
    ;   throw(error(context_error(nodirective, wamalu_all), _))
    ).

add(Fact) :- ( Fact -> true ; assertz(Fact) ).

%!  requested(?Predicate, ?Mode) is nondet.
%
%   Mode is `any`, or a list of signs.

requested(Module:Name/Arity, Signs) :- named(Name, Arity, Module, Signs, _).
requested(Module:Name/Arity, any) :-
    (   ground(Module:Name/Arity)
    ->  functor(Head, Name, Arity), source_file(Module:Head, File), requested_all(File),
        \+ '$get_predicate_attribute'(Module:Head, imported, _)
    ;   requested_all(File), defined_in(File, Module:Name/Arity)
    ),
    \+ is_hidden(Name).

is_hidden(Name) :- atom(Name), sub_atom(Name, 0, _, _, $).

defined_in(File, Module:Name/Arity) :-
    '$source_file_predicates'(File, Heads),
    member(Qualified, Heads),
    strip_module(user:Qualified, Module, Head),
    functor(Head, Name, Arity).

% SWI-Prolog 10 names a .qlf file itself, though its predicates belong to the source.
loading(File) :-
    prolog_load_context(source, Loaded),
    (   file_name_extension(_, qlf, Loaded), source_location(Source, _)
    ->  File = Source
    ;   File = Loaded
    ).

named_mode(Term, _, _, _) :- var(Term), !, instantiation_error(Term).
named_mode(Module:Term, _, Predicate, Mode) :-
    !,
    must_be(atom, Module),
    named_mode(Term, Module, Predicate, Mode).
named_mode(Term, Module, Predicate, Mode) :-
    ( is_list(Term) -> Parts = Term ; Term = (First, Rest), Parts = [First, Rest] ),
    !,
    member(Part, Parts),
    named_mode(Part, Module, Predicate, Mode).
named_mode(Head, Module, Module:Name/Arity, Mode) :-
    must_be(callable, Head),
    must_be(ground, Head),
    Head =.. [Name|Mode],
    ( maplist(is_sign, Mode) -> length(Mode, Arity) ; domain_error(wamalu_modes, Head) ).

is_sign(+).
is_sign(-).

%!  output_set(+Signs, -Outputs) is det.
%
%   Outputs is the mode as the foreign code has it: a bit for each `-`.

output_set([], 0).
output_set([Sign|Signs], Outputs) :-
    output_set(Signs, Later),
    ( Sign == (-) -> Outputs is Later << 1 \/ 1 ; Outputs is Later << 1 ).

% ---- Settling ----

% Looks at each predicate that is new, or that has changed or calls one that has.
settle :-
    (   sees_the_program, ( unsettled(_, _, _) ; forgotten(_) ; outline(_, 0, fault(_)) )
    ->  exclusively(settle_changes)
    ;   true
    ).

settle_changes :-
    forall(outline(Undefined, 0, fault(_)), revise(Undefined)),
    forall(unsettled(Name, Arity, Module), revise_known(Module:Name/Arity)),
    forall(( retract(forgotten(Key)), predicate(Name, Arity, Module, Key) ),
           add(unsettled(Name, Arity, Module))),
    forall(retract(unsettled(Name, Arity, Module)), place(Module:Name/Arity)).

revise_known(Module:Name/Arity) :- ( predicate(Name, Arity, Module, Key) -> revise(Key) ; true ).

% Looks at all of a file.
settle(File) :- exclusively(settle_file(File)), settle.

settle_file(File) :-
    forall(defined_in(File, Predicate), revise_known(Predicate)),
    forall(( requested_all(File), defined_in(File, Predicate) ), place(any, Predicate)).

place(Module:Name/Arity) :-
    (   requested(Module:Name/Arity, any)
    ->  Modes = any
    ;   findall(Outputs, ( named(Name, Arity, Module, Signs, _), output_set(Signs, Outputs) ), Modes)
    ),
    place(Modes, Module:Name/Arity),
    forall(named(Name, Arity, Module, Signs, File),
           ( key(Module:Name/Arity, Key), add(unreported(Key, Signs, File)) )).

place(Modes, Module:Name/Arity) :-
    (   Modes \== [], \+ is_hidden(Name), deserves_wrapper(Module:Name/Arity),
        % It may have the name of a built-in predicate that it has redefined.
        catch(wrap(Module:Name/Arity, Handle), error(permission_error(_, _, _), _), fail)
    ->  wamalu_foreign:set_modes(Handle, Modes)
    ;   predicate(Name, Arity, Module, Key), handle(Key, Handle)
    ->  wamalu_foreign:set_modes(Handle, [])
    ;   true
    ).

% A file that is still loading may yet mend a predicate.
report :-
    forall(( sees_the_program, unreported(Key, Signs, File), \+ is_loading(File),
             retractall(unreported(Key, Signs, _)),
             output_set(Signs, Outputs),
             \+ ( handle(Key, Handle), \+ exclusively(obstacle(Key, _)), wamalu_calls:compiles(Handle, Outputs) )
           ),
           complain(Key, Signs)).

% ---- Following the loader ----

% Unlike the hooks below, this also precedes the initialization goals of a .qlf file.
settle_after_loading(File) :- initialization(wamalu_requests:loaded(File)).

loaded(_) :- \+ may_write, !.
loaded(File) :-
    forall(retract(reloading(File)), wamalu_foreign:add_wariness(-1)),
    ( settled(File) -> settle ; settle(File) ),
    forall(requested_all(File), add(settled(File))),
    report.

about_to_load(begin_of_file, File) :-
    retractall(settled(File)),
    retractall(followed(File)),
    is_reloading(File),
    wamalu_foreign:add_wariness(1),
    assertz(reloading(File)),
    retractall(requested_all(File)),
    forall(retract(named(Name, Arity, Module, _, File)), add(unsettled(Name, Arity, Module))).
about_to_load(end_of_file, File) :-
    about_to_load((?- true), File),
    retract(followed(File)),
    add(settled(File)).
about_to_load((:- Goal), File) :- \+ is_declaration(Goal), about_to_load((?- Goal), File).
% From its first directive on, a file is followed rule by rule, so that no other need look at all of it.
about_to_load((?- _), File) :-
    (   requested_all(File), \+ followed(File), sees_the_program
    ->  settle(File),
        assertz(followed(File))
    ;   settle
    ).

follow_rule(Qualified) :-
    followed(_),
    !,
    prolog_load_context(source, File),
    followed(File),
    \+ current_transaction(_),
    '$current_source_module'(Source),
    strip_module(Source:Qualified, Module, Head),
    callable(Head),
    \+ odd_argument(Head, _),
    functor(Head, Name, Arity, _),
    add(unsettled(Name, Arity, Module)),
    fail.

% A file may have hundreds of these, and they call none of its predicates.
is_declaration(Goal) :-
    member(Known, [wamalu(_), wamalu_all, initialization(_), initialization(_, main)]),
    subsumes_term(Known, Goal),
    !.
is_declaration(Qualified) :-
    strip_module(Qualified, _, Goal),
    callable(Goal),
    '$c_current_predicate'(_, system:Goal),
    \+ ( '$get_predicate_attribute'(system:Goal, meta_predicate, Modes), arg(_, Modes, Mode), integer(Mode) ).

is_in_use :- ( requested_all(_) -> true ; named(_, _, _, _, _) -> true ; handle(_, _) -> true ).

follow(Term) :-
    is_in_use,
    \+ current_prolog_flag(xref, true),
    may_write,
    prolog_load_context(source, File),
    about_to_load(Term, File),
    fail.

:- multifile user:message_hook/3, system:term_expansion/2.

user:message_hook(load_file(done(_, file(_, File), _, _, _, _)), _, _) :- is_in_use, loaded(File), fail.

system:term_expansion(begin_of_file, _) :- follow(begin_of_file).
system:term_expansion(end_of_file, _) :- follow(end_of_file).
system:term_expansion((:- Goal), _) :- follow((:- Goal)).
system:term_expansion((?- Goal), _) :- follow((?- Goal)).
system:term_expansion((Head :- _), _) :- follow_rule(Head).

% For a saved state, which has no wrappers.
:- initialization(( forall(requested(Module:Name/Arity, _), add(unsettled(Name, Arity, Module))), settle )).

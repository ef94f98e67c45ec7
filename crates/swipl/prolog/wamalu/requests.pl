:- module(wamalu_requests, [request/1, request_all/0]).
:- set_module(base(system)).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module(calls, []).
:- use_module(placement).
:- autoload(library(error), [domain_error/2, instantiation_error/1, must_be/2]).
:- autoload(report, [warn/3]).

/** <module> What the directives ask for, and when it is handed over

A directive precedes its clauses, so it only leaves a request. The predicate is
placed when code could next call it: before a later directive, or at the end of
the file. Only speed depends on these moments, since each call into the unit
checks that its clauses are still the program's. So inside a transaction, where
the pack may not write, directives and loads are passed over.
*/

:- dynamic requested_all/1.             % File

request(_) :- \+ may_write, !.
request(Module:Modes) :-
    findall(Predicate-Signs, named_mode(Modes, Module, Predicate, Signs), Pairs),
    ( loading(File) -> true ; File = [] ),
    forall(member(Predicate-Signs, Pairs), add_request(Predicate, named(Signs), File)),
    ( File == [] -> settle(File) ; settle_after_loading(File) ).

request_all :- \+ may_write, !.
request_all :-
    (   loading(File)
    ->  assertz(requested_all(File)),
        settle_after_loading(File)
    ;   throw(error(context_error(nodirective, wamalu_all), _))
    ).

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

add_request(Predicate, Mode, File) :-
    (   requested(Predicate, Mode, File)
    ->  true
    ;   assertz(requested(Predicate, Mode, File)),
        forget(Predicate)
    ).

% Unlike the hooks below, this also precedes the initialization goals of a .qlf file.
settle_after_loading(File) :- initialization(wamalu_requests:settle(File)).

settle(_) :- \+ may_write, !.
settle(File) :-
    refresh_file(File),
    % Each new wrapper has changed the stamp of the earlier ones.
    forall(is_handed_over(_, Blob), ignore(confirm(Blob))),
    forall(( unreported(Predicate, Signs, _),
             % A file that is still loading may yet mend it.
             \+ ( requested(Predicate, named(Signs), Owner), '$load_input'(Owner, _) ),
             retract(unreported(Predicate, Signs, Reason))
           ),
           warn(Predicate, Signs, Reason)).

refresh_file(File) :-
    forall(( requested_all(File), defined_in(File, Predicate) ), add_request(Predicate, any, File)),
    findall(Predicate,
            ( requested(Predicate, _, File) ; defined_in(File, Callee), reaches(Predicate, Callee) ),
            Repeated),
    sort(Repeated, Predicates),
    maplist(refresh, Predicates).

defined_in(File, Module:Name/Arity) :-
    File \== [],
    source_file(Module:Head, File),
    functor(Head, Name, Arity),
    \+ sub_atom(Name, 0, _, _, $).

% ---- Following the loader ----

% A thread that loads a file again sees only the clauses that it has read so far, while the others
% see the old ones. So Prolog runs whatever depends on the file, until it is loaded.
about_to_load(begin_of_file, File) :-
    is_reloading,
    retractall(requested_all(File)),
    forall(retract(requested(Predicate, _, File)), forget(Predicate)),
    forall(is_handed_over(Predicate, _), refresh(Predicate)).
about_to_load(end_of_file, File) :- \+ is_reloading, is_in_use, refresh_file(File).
about_to_load((:- Goal), File) :- \+ is_declaration(Goal), about_to_load((?- Goal), File).
about_to_load((?- _), File) :-
    ( requested_all(File) -> true ; requested(_, _, File) -> true ),
    \+ is_reloading,
    refresh_file(File).

is_reloading :- prolog_load_context(reloading, true).

is_in_use :- ( requested_all(_) -> true ; requested(_, _, _) -> true ).

% A file may have hundreds of these, and they call none of its predicates.
is_declaration(Goal) :-
    callable(Goal),
    functor(Goal, Name, _, _),
    memberchk(Name, [dynamic, discontiguous, multifile, meta_predicate, public, table, op, wamalu]).

follow(Term) :-
    \+ current_prolog_flag(xref, true),
    may_write,
    prolog_load_context(source, File),
    about_to_load(Term, File),
    fail.

:- multifile user:message_hook/3, system:term_expansion/2.

user:message_hook(load_file(done(_, file(_, File), _, _, _, _)), _, _) :-
    is_in_use,
    settle(File),
    fail.

system:term_expansion(begin_of_file, _) :- follow(begin_of_file).
system:term_expansion(end_of_file, _) :- follow(end_of_file).
system:term_expansion((:- Goal), _) :- follow((:- Goal)).
system:term_expansion((?- Goal), _) :- follow((?- Goal)).

% For a saved state, which has no wrappers.
:- initialization(forall(requested(Predicate, _, _), refresh(Predicate))).

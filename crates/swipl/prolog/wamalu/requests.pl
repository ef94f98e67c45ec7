:- module(wamalu_requests, [request/1, request_all/0, status/2]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(error)).
:- use_module(library(lists), [append/3, list_to_set/2, member/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module(definitions).
:- use_module(messages).
:- use_module(wrappers).

/** <module> What the directives ask for, kept in step with the loaded files

A directive precedes its clauses, so it only leaves a request. The predicate is
looked at whenever code could next call it: before a directive, and at the end,
of each file that it depends on. It is compiled again if its clauses differ.
*/

:- dynamic
    requested/4,                        % Predicate, named(Mode) or any, File, Optimise
    requested_all/2,                    % File, Optimise
    placed/3,                           % Predicate, Hash, Place
    reaches/2,                          % Predicate, Callee
    depends_on/2,                       % Predicate, File
    unreported/3.                       % Predicate, Mode, Reason

request(Module:Modes) :-
    findall(Predicate-Mode, named_mode(Modes, Module, Predicate, Mode), Pairs),
    ( prolog_load_context(source, File) -> true ; File = [] ),
    current_prolog_flag(optimise, Optimise),
    forall(member(Predicate-Mode, Pairs), add_request(Predicate, named(Mode), File, Optimise)),
    settle_later(File).

request_all :-
    (   prolog_load_context(source, File)
    ->  current_prolog_flag(optimise, Optimise),
        assertz(requested_all(File, Optimise)),
        settle_later(File)
    ;   throw(error(context_error(nodirective, wamalu_all), _))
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

add_request(Predicate, What, File, Optimise) :-
    assert_once(requested(Predicate, What, File, Optimise)),
    assert_once(depends_on(Predicate, File)).

assert_once(Fact) :- ( call(Fact) -> true ; assertz(Fact) ).

% The hooks below are not enough: the end of a reload removes the file's wrappers, and a compiled
% file is loaded without them.
settle_later([]) :- !, settle([]).
settle_later(File) :- initialization(wamalu_requests:settle(File)).

settle(File) :-
    refresh_file(File),
    forall(( depends_on(Predicate, File),
             requested(Predicate, named(Mode), Owner, _),
             % A file that is still loading may yet mend it.
             \+ '$load_input'(Owner, _),
             retract(unreported(Predicate, Mode, Reason))
           ),
           print_message(warning, wamalu(refused(Predicate, Mode, Reason)))).

refresh_file(File) :-
    forall(( requested_all(File, Optimise),
             source_file(Module:Head, File),
             functor(Head, Name, Arity),
             \+ sub_atom(Name, 0, _, _, $)
           ),
           add_request(Module:Name/Arity, any, File, Optimise)),
    forall(depends_on(Predicate, File), with_mutex(wamalu, refresh(Predicate))).

refresh(Predicate) :-
    findall(What-Optimise, requested(Predicate, What, _, Optimise), Requests),
    definitions(Predicate, Definitions),
    variant_sha1(Requests-Definitions, Hash),
    (   placed(Predicate, Hash, Place),
        ( Place = unit(_) -> is_wrapped(Predicate) ; true )
    ->  true
    ;   unplace(Predicate),
        place(Predicate, Requests, Definitions, Hash)
    ).

unplace(Predicate) :-
    ( retract(placed(Predicate, _, unit(_))) -> take_back(Predicate) ; true ),
    retractall(placed(Predicate, _, _)),
    retractall(reaches(Predicate, _)),
    retractall(unreported(Predicate, _, _)).

place(Predicate, [], _, _) :- !, retractall(depends_on(Predicate, _)).
place(Predicate, Requests, Definitions, Hash) :-
    Requests = [_-Optimise|_],
    Predicate = _:_/Arity,
    findall(Mode, ( member(What-_, Requests), mode_for(What, Arity, Mode) ), Found),
    list_to_set(Found, Modes),
    hand_over(Predicate, Modes, Optimise, Definitions, Place, Refusals),
    assertz(placed(Predicate, Hash, Place)),
    forall(( member(Mode-Reason, Refusals), memberchk(named(Mode)-_, Requests) ),
           assertz(unreported(Predicate, Mode, Reason))),
    pairs_keys(Definitions, Callees),
    forall(member(Callee, Callees), assertz(reaches(Predicate, Callee))),
    forall(( member(Callee, Callees), defined_in(Callee, File) ),
           assert_once(depends_on(Predicate, File))).

% The likeliest modes come first, since a call searches them in order.
mode_for(named(Mode), _, Mode).
mode_for(any, Arity, Mode) :-
    between(1, Arity, Outputs),
    Inputs is Arity - Outputs,
    signs(Inputs, +, Front),
    signs(Outputs, -, Back),
    append(Front, Back, Mode).
mode_for(any, Arity, Mode) :-
    length(Mode, Arity),
    at_most_outputs(Mode, 2).

signs(Count, Sign, Signs) :- length(Signs, Count), maplist(=(Sign), Signs).

at_most_outputs([], _).
at_most_outputs([+|Rest], Most) :- at_most_outputs(Rest, Most).
at_most_outputs([-|Rest], Most) :- succ(Fewer, Most), at_most_outputs(Rest, Fewer).

defined_in(Module:Name/Arity, File) :-
    current_predicate(Module:Name/Arity),
    functor(Head, Name, Arity),
    source_file(Module:Head, File).

status(Module:Name/Arity, Status) :-
    placed(Module:Name/Arity, _, Place),
    place_status(Place, Status).

place_status(prolog(Reason), prolog(Text)) :- reason_text(Reason, Text).
place_status(unit(Blob), unit(Code)) :-
    ( wamalu_foreign:has_native_code(Blob) -> Code = native ; Code = bytecode ).

% ---- Following the loader ----

about_to_load(begin_of_file, File) :-
    retractall(requested_all(File, _)),
    forall(retract(requested(Predicate, _, File, _)), with_mutex(wamalu, unplace(Predicate))).
about_to_load(end_of_file, File) :-
    forall(( reaches(Predicate, Callee), defined_in(Callee, File) ),
           assert_once(depends_on(Predicate, File))),
    refresh_file(File),
    ( depends_on(_, File) -> settle_later(File) ; true ).
about_to_load((:- Goal), File) :- \+ is_declaration(Goal), refresh_file(File).
about_to_load((?- _), File) :- refresh_file(File).

% Only for speed: a file may have hundreds of these, and they call none of its predicates.
is_declaration(Goal) :-
    callable(Goal),
    functor(Goal, Name, _, _),
    memberchk(Name, [dynamic, discontiguous, multifile, meta_predicate, public, table, op, wamalu]).

:- multifile system:term_expansion/2.
system:term_expansion(Term, _) :-
    nonvar(Term),
    \+ current_prolog_flag(xref, true),
    prolog_load_context(source, File),
    about_to_load(Term, File),
    fail.

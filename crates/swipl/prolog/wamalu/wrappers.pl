:- module(wamalu_wrappers,
          [ wrap/2,                     % +Predicate, -Handle
            is_wrapped/1,               % +Head
            keeping_wrappers/2          % +File, :Goal
          ]).
:- set_module(base(system)).
:- use_module(library(lists), [member/2]).
:- use_module(calls, []).
:- use_module(copies).
:- use_module(definitions).
:- use_module(outlines).
:- use_module(state).

/** <module> The wrapper that routes a predicate's calls

It goes on once, and is never replaced or taken off: SWI-Prolog would free its
clause while another thread may be inside.
*/

:- meta_predicate keeping_wrappers(+, 0).

%!  wrap(+Predicate, -Handle) is det.
%
%   The wrapper's clause goes into a hidden module, so that the program's own
%   has no new predicate and keeps its stamp.

wrap(Module:Name/Arity, Handle) :-
    key(Module:Name/Arity, Key),
    (   handle(Key, Handle)
    ->  true
    ;   wamalu_foreign:new_handle(Key, Arity, Handle),
        assertz(handle(Key, Handle))
    ),
    functor(Head, Name, Arity),
    ( is_wrapped(Module:Head) -> true ; add_wrapper(Module, Head, Handle) ).

add_wrapper(Module, Head, Handle) :-
    copy_module(copy, Module, Copy),
    copy_module(wrapper, Module, Home),
    '$set_predicate_attribute'(Copy:Head, multifile, true),
    '$set_predicate_attribute'(Home:Head, volatile, true),
    '$set_predicate_attribute'(Home:Head, transparent, true),
    Body = ( wamalu_foreign:route(Handle, Route),
             (   Route == copy
             ->  Copy:Head
             ;   wamalu_calls:run(Route, Handle, Module:Head, Next),
                 ( var(Next) -> true ; Next == copy -> Copy:Head ; call(Original) )
             )
           ),
    while_dynamic(Module:Head,
                  '$c_wrap_predicate'(Module:Head, wamalu, _, Original, Home:(Head :- Body))).

% A predicate's supervisor is the code that picks its clauses. Before 9.3.21, to wrap a predicate
% frees its supervisor, which stays in use. That of a dynamic predicate is never freed, and each
% change of that property has a new one made.
while_dynamic(Head, Goal) :-
    '$set_predicate_attribute'(Head, dynamic, true),
    catch(Goal, Ball, true),
    '$set_predicate_attribute'(Head, dynamic, false),
    ( var(Ball) -> true ; throw(Ball) ).

%!  is_wrapped(+Head) is semidet.

is_wrapped(Head) :- '$wrapped_predicate'(Head, Wrappers), memberchk(wamalu-_, Wrappers).

%!  keeping_wrappers(+File, :Goal) is semidet.
%
%   Before 9.1.17, the Goal that ends a reload frees the wrappers of the file's
%   predicates at once, unless they are multifile. So for that moment they are.

keeping_wrappers(File, Goal) :-
    (   '$source_file_property'(File, reloading, true),
        current_prolog_flag(protect_static_code, false),
        '$source_file_predicates'(File, All),
        findall(Head, ( member(Head, All), is_plainly_wrapped(Head) ), Heads),
        Heads \== []
    ->  exclusively(setup_call_cleanup(set_multifile(Heads, true), Goal, set_multifile(Heads, false)))
    ;   Goal
    ).

is_plainly_wrapped(Head) :-
    is_wrapped(Head),
    \+ has_special_meaning(Head, _),
    '$get_predicate_attribute'(Head, multifile, 0).

set_multifile(Heads, Truth) :-
    forall(member(Head, Heads), while_dynamic(Head, '$set_predicate_attribute'(Head, multifile, Truth))).

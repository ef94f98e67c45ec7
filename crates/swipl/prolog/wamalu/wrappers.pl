:- module(wamalu_wrappers,
          [ wrap/4,                     % +Predicate, +Blob, +Modules, +FlagTest
            unwrap/1,                   % +Predicate
            is_wrapped/1,               % +Predicate
            stamp/2                     % +Modules, -Stamp
          ]).
:- set_module(base(system)).
:- use_module(engine).

/** <module> The wrapper that sends a predicate's calls to the unit

The predicate keeps its clauses. Without the wrapper, nothing of the pack is
left in its way.
*/

%!  wrap(+Predicate, +Blob, +Modules, +FlagTest) is det.
%
%   Each call reads the flags and the stamp of Modules, and is offered to the
%   unit. calls.pl runs those that it declines.

wrap(Predicate, Blob, Modules, FlagTest) :-
    Predicate = Module:Name/Arity,
    functor(Head, Name, Arity),
    Head =.. [_|Arguments],
    stamp_goal(Modules, Stamp, ReadStamp),
    limits_goal(MaxStack, MaxBits, ReadLimits),
    Enter =.. [enter, Blob, Stamp, MaxStack, MaxBits, Declined|Arguments],
    Body = ( (   FlagTest, ReadStamp
             ->  ReadLimits,
                 wamalu_foreign:Enter
             ;   Declined = declined(flags, 0, 0)
             ),
             ( var(Declined) -> true ; wamalu_calls:decline(Declined, Predicate, Blob, Module:Head) )
           ),
    current_prolog_flag(optimise, Old),
    setup_call_cleanup(set_prolog_flag(optimise, true),
                       '$wrap_predicate'(Module:Head, wamalu, Closure, _, system:Body),
                       set_prolog_flag(optimise, Old)),
    survive_unwrapping(Closure).

% Before 9.3.25, SWI-Prolog releases a wrapper's name and closure twice when it is removed, and
% then crashes in atom garbage collection.
survive_unwrapping(Closure) :-
    current_prolog_flag(version, Version),
    ( Version < 90325 -> wamalu_foreign:pin(wamalu), wamalu_foreign:pin(Closure) ; true ).

%!  unwrap(+Predicate) is det.

unwrap(Predicate) :- ( is_wrapped(Predicate) -> unwrap_predicate(Predicate, wamalu) ; true ).

%!  is_wrapped(+Predicate) is semidet.

is_wrapped(Module:Name/Arity) :-
    functor(Head, Name, Arity),
    '$wrapped_predicate'(Module:Head, Wrappers),
    memberchk(wamalu-_, Wrappers).

%!  stamp(+Modules, -Stamp) is semidet.
%
%   Stamp is an integer that changes with any predicate of Modules. To add a
%   clause or a wrapper raises a module's generation, and to remove clauses in
%   any way lowers its size.

stamp(Modules, Stamp) :- stamp_goal(Modules, Stamp, Goal), call(Goal).

stamp_goal(Modules, Stamp, Goal) :- stamp_goal(Modules, 0, Stamp, Goal).

stamp_goal([], Sum, Stamp, Stamp is Sum).
stamp_goal([Module|Modules], Sum, Stamp,
           ( '$module_property'(Module, last_modified_generation(Generation)),
             '$module_property'(Module, program_size(Size)),
             Rest
           )) :-
    stamp_goal(Modules, Sum + Generation * 1000003 + Size, Stamp, Rest).

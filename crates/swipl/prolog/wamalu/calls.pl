:- module(wamalu_calls, [compiles/2]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module(copies).
:- use_module(engine).
:- use_module(outlines).
:- use_module(state).

/** <module> The calls that a wrapper does not simply pass to the copy */

:- public run/4.

%!  run(+Route, +Handle, +Goal, -Next) is nondet.
%
%   Gives Goal's answers, or else binds Next to what the wrapper is to call as
%   its last goal: the `copy` or the `original`. Route comes from the foreign code:
%
%     - unit, dividing: the unit wants the call, and one stamp shows whether its code is current.
%     - unsure: something may have changed.
%     - wary: some thread is inside what hooks.pl watches, or is reloading a file.

run(unit, Handle, Module:Head, Next) :- stamp(Module, Stamp), offer(unit, Stamp, Handle, Module:Head, Next).
run(dividing, Handle, Module:Head, Next) :- stamp(Module, Stamp), offer(dividing, Stamp, Handle, Module:Head, Next).
run(unsure, Handle, Goal, Next) :-
    (   wamalu_foreign:wants_offer(Handle)
    ->  catch_up(Handle),
        offer(dividing, 0, Handle, Goal, Next)
    ;   copy_or_original(Handle, Goal, Next)
    ).
run(wary, Handle, Goal, Next) :-
    limits(Limits),
    (   Limits \= limits(inf, inf, _)
    ->  run_limited(Limits, Handle, Goal, Next)
    ;   sees_the_program
    ->  ( is_inside(quick_load) -> wamalu_foreign:next_epoch ; true ),
        run(unsure, Handle, Goal, Next)
    ;   own_view(Handle, Goal, Kind),
        ( Kind == draft -> call_copy(draft, Goal) ; Next = Kind )
    ).

offer(Route, Stamp, Handle, Goal, Next) :-
    read_flags(Route, Level, MaxStack, MaxBits),
    Goal = _:Head,
    wamalu_foreign:enter(Handle, Head, Stamp, Level, MaxStack, MaxBits, Declined),
    (   var(Declined)
    ->  true
    ;   integer(Declined)
    ->  rerun(Declined, Handle, Goal)
    ;   ( Declined == unsure ; Declined == unsurveyed, exclusively(survey(Handle)) )
    ->  catch_up(Handle),
        offer(dividing, 0, Handle, Goal, Next)
    ;   copy_or_original(Handle, Goal, Next)
    ).

%!  compiles(+Handle, +Outputs) is semidet.
%
%   Compiles a mode now, and fails if the unit does not take it.

compiles(Handle, Outputs) :-
    read_flags(unit, _, MaxStack, MaxBits),
    wamalu_foreign:compile(Handle, Outputs, MaxStack, MaxBits).

% ---- Calls that Prolog runs ----

% The clauses are pure, so Prolog can run them again, and raise its own error.
rerun(Given, Handle, Goal) :-
    copy_or_original(Handle, Goal, Kind),
    ToSkip = answers(Given),
    call_copy(Kind, Goal),
    arg(1, ToSkip, Left),
    ( Left == 0 -> true ; Fewer is Left - 1, nb_setarg(1, ToSkip, Fewer), fail ).

copy_or_original(Handle, Goal, Kind) :-
    wamalu_foreign:current_epoch(Epoch),
    (   wamalu_foreign:field(Handle, copy_epoch, Epoch)
    ->  Kind = copy
    ;   has_copy(copy, Handle, Goal)
    ->  wamalu_foreign:set_field(Handle, copy_epoch, Epoch),
        Kind = copy
    ;   Kind = original
    ).

% The epoch does not show what this thread alone sees.
own_view(Handle, Goal, Kind) :-
    ( is_reloading(_), \+ ( source_file(Goal, File), \+ is_reloading(File) ) -> Own = draft ; Own = copy ),
    ( has_copy(Own, Handle, Goal) -> Kind = Own ; Kind = original ).

% An error in optimised code names its predicate, which should not be the copy.
call_copy(original, Goal) :- !, '$wrapped_implementation'(Goal, wamalu, Original), call(Original).
call_copy(Kind, Module:Head) :-
    copy_module(Kind, Module, Copy),
    catch(Copy:Head, error(Formal, Context), blame(Formal, Context, Copy, Module)).

blame(Formal, Context, Copy, Module) :-
    (   subsumes_term(context(Copy:_, _), Context)
    ->  Context = context(_:Indicator, Message),
        ( Module == user -> Culprit = Indicator ; Culprit = Module:Indicator ),
        throw(error(Formal, context(Culprit, Message)))
    ;   throw(error(Formal, Context))
    ).

% ---- Limits on inferences and depth, which the unit does not count ----

% Prolog runs the call, and the limits are moved by what the wrapper has taken of them. Meanwhile they
% have some slack. The constants are the inferences outside the two readings, and the levels between
% the wrapper and the copy.
run_limited(Limits, Handle, Goal, Next) :-
    move_limits(Limits, 1000, 1000),
    statistics(inferences, Start),
    own_view(Handle, Goal, Kind),
    statistics(inferences, End),
    Taken is End - Start + 21,
    move_limits(Limits, Taken, 0),
    ( Limits = limits(_, inf, _), Kind \== draft -> Next = Kind ; deeper(7, call_copy(Kind, Goal)) ).

deeper(Levels, Goal) :-
    ( move_depth(Levels) ; move_depth(-Levels), fail ),
    prolog_current_choice(Before),
    catch(Goal, Ball, ( move_depth(-Levels), throw(Ball) )),
    prolog_current_choice(After),
    ( Before == After -> !, move_depth(-Levels) ; ( move_depth(-Levels) ; move_depth(Levels), fail ) ).

move_depth(Levels) :- limits(Limits), move_limits(Limits, 0, Levels).

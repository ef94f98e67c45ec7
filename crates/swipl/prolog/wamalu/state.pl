:- module(wamalu_state,
          [ exclusively/1,              % :Goal
            with_flag/3,                % +Flag, +Value, :Goal
            sees_the_program/0,
            is_loading/1,               % ?File
            is_reloading/1,             % ?File
            is_inside/1,                % ?Kind
            mark/2,                     % ?Kind, ?Variable
            limits/1,                   % -Limits
            move_limits/3               % +Limits, +MoreInferences, +MoreLevels
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).

/** <module> What the calling thread is in the middle of, and working apart from that */

:- meta_predicate exclusively(0), with_flag(+, +, 0).

%!  exclusively(:Goal) is semidet.
%
%   Runs the pack's own work, which no other thread, signal or limit may cut
%   short. What it defines belongs to no file that is being loaded.

exclusively(Goal) :-
    Work = sig_atomic(unlimited(with_mutex(wamalu, apart(Goal)))),
    (   needs_helper, \+ is_loading(_)
    ->  wamalu_foreign:call_in_helper(wamalu_state:Work)
    ;   call(Work)
    ).

% On sig_atomic/1 or findall/3, SWI-Prolog 9 aborts in an engine that has moved to another thread,
% and raises an error in a thread with a small C stack.
needs_helper :- thread_self(Self), is_engine(Self).
needs_helper :- statistics(c_stack, Bytes), Bytes > 0, Bytes < 1 << 19.

unlimited(Goal) :-
    limits(Limits),
    setup_call_cleanup(move_limits(Limits, 1 << 40, 1 << 40), Goal, move_limits(Limits, 0, 0)).

% The flag iso would hide static clauses.
apart(Goal) :-
    setup_call_cleanup('$set_source_module'(Old, wamalu_state),
                       with_flag(iso, false, Goal),
                       '$set_source_module'(Old)).

%!  with_flag(+Flag, +Value, :Goal) is semidet.

with_flag(Flag, Value, Goal) :-
    current_prolog_flag(Flag, Old),
    (   Old == Value
    ->  once(Goal)
    ;   setup_call_cleanup(set_prolog_flag(Flag, Value), once(Goal), set_prolog_flag(Flag, Old))
    ).

%!  sees_the_program is semidet.
%
%   True if this thread sees the clauses that all others do, and may write the
%   pack's tables. A transaction would count those changes as its own.

sees_the_program :- \+ current_transaction(_), \+ is_reloading(_).

%!  is_reloading(?File) is nondet.
%
%   This thread sees only those clauses of File that it has read so far.

is_reloading(File) :- is_loading(File), '$source_file_property'(File, reloading, true).

%!  is_loading(?File) is nondet.

is_loading(File) :- system:'$load_input'(Input, _), ( Input = stream(Name) -> File = Name ; File = Input ), atom(File).

%!  is_inside(?Kind) is nondet.
%
%   This thread or engine is inside a `transaction`, a limit on `inferences` or
%   `depth`, or the `quick_load` of a .qlf file.

is_inside(Kind) :- mark(Kind, Variable), nb_current(Variable, true).

%!  mark(?Kind, ?Variable) is nondet.
%
%   hooks.pl keeps these global variables.

mark(inferences, '$wamalu_inferences').
mark(depth, '$wamalu_depth').
mark(transaction, '$wamalu_transaction').
mark(quick_load, '$wamalu_quick_load').

%!  limits(-Limits) is det.
%
%   The limits on inferences and depth, each of which may be `inf`. The latter
%   can be read only by lifting it, so follow this with move_limits/3.

limits(limits(Inferences, Depth, Reached)) :-
    ( is_inside(depth) -> '$depth_limit'(0x1000000000000, Depth, Reached) ; Depth = inf ),
    (   is_inside(inferences), '$inference_limit'(0x4000000000000000, Count), Count < 0x4000000000000000
    ->  Inferences = Count
    ;   Inferences = inf
    ).

%!  move_limits(+Limits, +MoreInferences, +MoreLevels) is det.

move_limits(limits(Inferences, Depth, Reached), MoreInferences, MoreLevels) :-
    ( Inferences == inf -> true ; Count is Inferences + MoreInferences, \+ '$inference_limit_false'(Count) ),
    (   var(Reached)
    ->  true
    ;   ( Depth == inf -> NewDepth = inf ; NewDepth is Depth + MoreLevels ),
        NewReached is max(0, Reached + MoreLevels),
        ( '$depth_limit_false'(NewDepth, NewReached, _) -> true ; true )
    ).

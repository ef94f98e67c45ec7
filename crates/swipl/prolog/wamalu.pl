:- module(wamalu,
          [ wamalu/1,                   % :Modes
            wamalu_all/0,
            wamalu_status/2,            % :Name/Arity, ?Status
            wamalu_report/0,
            wamalu_is/2,                % ?Value, +Expression
            wamalu_solve/1,             % +Goals
            wamalu_compile/3,           % +Parameters, +Goals, -Program
            wamalu_run/2,               % +Program, ?Arguments
            wamalu_listing/2,           % +Program, -String
            wamalu_flag/2,              % ?Flag, ?Value
            wamalu_set_flag/2,          % +Flag, +Value
            wamalu_reset_flags/1,       % +Preset
            wamalu_evaluable/1,         % ?Name/Arity
            wamalu_number_text/2,       % ?Number, ?Text
            op(700, xfx, wamalu_is)
          ]).
% Here and in each part, so that a program's own succ/2, say, in `user` is not called.
:- set_module(base(system)).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [member/2]).
:- autoload(library(error), [domain_error/2, must_be/2]).

/** <module> Faster arithmetic predicates, and exact decimals

One directive above its clauses moves a predicate into wamalu, the arithmetic
unit, with all that it calls. Its answers and errors stay the same.

    :- use_module(library(wamalu)).
    :- wamalu(fib(+,-)).

The other predicates evaluate terms by wamalu's own rules. For them, besides
integers and floats, a number is decimal(Coefficient, Scale), which is
Coefficient * 10^(-Scale), or float32(Float).

    ?- X wamalu_is decimal(500, 2) rem 2.
    X = decimal(100, 2).
*/

% A build in the checkout puts the foreign library beside this file, and a pack in its lib folder.
:- module_property(wamalu, file(File)),
   file_directory_name(File, Folder),
   current_prolog_flag(shared_object_extension, Extension),
   atomic_list_concat([Folder, '/wamalu4pl.', Extension], Beside),
   (   exists_file(Beside)
   ->  use_foreign_library(Beside)
   ;   use_foreign_library(foreign(wamalu4pl))
   ).

% These come after it, so that a saved state starts them in this order too.
:- use_module(wamalu/hooks, []).
:- use_module(wamalu/registers).
:- use_module(wamalu/requests).
:- autoload('wamalu/report', [report/0, status/2]).

:- meta_predicate
    wamalu(:),
    wamalu_status(:, ?).

%!  wamalu(:Modes) is det.
%
%   Runs predicates in the unit. Modes is a head such as fib(+,-), or a list
%   or conjunction of them: `+` is a number, and `-` an unbound variable. Any
%   other call runs in Prolog. So does a predicate that the unit refuses, with
%   a warning that gives the reason. As a directive it may precede the clauses.

wamalu(Modes) :- request(Modes).

%!  wamalu_all is det.
%
%   A directive that tries every predicate of its file, without warnings, in
%   whichever modes it is called.

wamalu_all :- request_all.

%!  wamalu_status(:Indicator, ?Status) is nondet.
%
%   Where a Name/Arity runs that either directive has tried. Status is one of:
%
%     - unit(native)
%       In the unit, and it has been busy enough to get native code.
%     - unit(bytecode)
%       In the unit's interpreter.
%     - prolog(Reason)
%       In Prolog, for the reason that this string gives.

wamalu_status(Indicator, Status) :- status(Indicator, Status).

%!  wamalu_report is det.
%
%   Prints where each arithmetic predicate runs, how often it has entered the
%   unit, and what to change if it stays with Prolog.

wamalu_report :- report.

%!  wamalu_is(?Value, +Expression) is semidet.
%
%   As is/2, by wamalu's rules.

%!  wamalu_solve(+Goals) is semidet.
%
%   Goals is an is/2 goal, an arithmetic comparison or a conjunction of them.

wamalu_solve(Goals) :-
    goal_list(Goals, List),
    solve_goals(List).

goal_list(Goals, List) :-
    (   nonvar(Goals),
        Goals = (_, _),
        cyclic_term(Goals)
    ->  throw(error(representation_error(acyclic_term), _))
    ;   conjuncts(Goals, List, [])
    ).

conjuncts(Goal, List, Tail) :-
    (   nonvar(Goal),
        Goal = (First, Second)
    ->  conjuncts(First, List, Middle),
        conjuncts(Second, Middle, Tail)
    ;   List = [Goal|Tail]
    ).

%!  wamalu_compile(+Parameters, +Goals, -Program) is det.
%
%   Compiles Goals, which are as for wamalu_solve/1, under the present flags.
%   Parameters is a list of distinct variables. Any other variable of Goals
%   is fresh in each run.

wamalu_compile(Parameters, Goals, Program) :-
    must_be(list, Parameters),
    maplist(must_be(var), Parameters),
    (   term_variables(Parameters, Distinct),
        Distinct == Parameters
    ->  length(Parameters, Count)
    ;   domain_error(distinct_variables, Parameters)
    ),
    goal_list(Goals, List),
    copy_term_nat(Parameters-List, Copy),
    give_registers(Copy),
    Copy = _-Copies,
    maplist(compilable, Copies, Compilable),
    compile_goals(Compilable, Count, Program).

% Compiled code matches a left side as a number, where Prolog would unify it. So one that no
% value can be becomes an atom, and a pattern such as decimal(C, S) is refused.
compilable(Goal, Compilable) :-
    (   nonvar(Goal),
        Goal = (Left is Right),
        \+ can_be_value(Left)
    ->  Compilable = (no_value is Right)
    ;   Compilable = Goal
    ).

can_be_value(Left) :- ( var(Left) ; integer(Left) ), !.
can_be_value(Left) :- float(Left), !, Left \== -0.0.
can_be_value(Left) :- ( Left = decimal(_, _) ; Left = float32(_) ), !, must_be(ground, Left).

%!  wamalu_run(+Program, ?Arguments) is semidet.
%
%   Solves Program's goals with a list of Arguments for its parameters. Each
%   may be a number, a variable or an expression.

%!  wamalu_listing(+Program, -String) is det.
%
%   String is Program's bytecode, for a person to read.

%!  wamalu_flag(?Flag, ?Value) is nondet.
%
%   The calling thread's flags, and its limits `max_bits` and `max_nodes`.

wamalu_flag(Flag, Value) :-
    all_flags(Flags),
    (   var(Flag)
    ->  member(Flag-Value, Flags)
    ;   must_be(atom, Flag),
        memberchk(Flag-Present, Flags)
    ->  Value = Present
    ;   domain_error(prolog_flag, Flag)
    ).

%!  wamalu_set_flag(+Flag, +Value) is det.
%
%   Sets a flag or a limit for the calling thread.

%!  wamalu_reset_flags(+Preset) is det.
%
%   Sets all the flags, but not the limits, to those of `default` or `iso`.

%!  wamalu_evaluable(?Indicator) is nondet.
%
%   Indicator is the Name/Arity of a function that can be evaluated.

wamalu_evaluable(Indicator) :-
    all_evaluables(All),
    (   ground(Indicator)
    ->  memberchk(Indicator, All)
    ;   member(Indicator, All)
    ).

%!  wamalu_number_text(?Number, ?Text) is semidet.
%
%   Reads Text if it is given, and otherwise writes Number to a string:
%   decimal(150, 2) is "0d1.50".

wamalu_number_text(Number, Text) :-
    (   var(Text)
    ->  format_number(Number, Text)
    ;   parse_number(Text, Number)
    ).

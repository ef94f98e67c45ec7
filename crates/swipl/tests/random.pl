% Random programs give the same answers and errors with the pack as without it.
% WAMALU_SEEDS=N tries seeds 1 to N.

:- module(random_tests, []).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(wamalu)).
:- include('programs.inc').

% ---- Programs. A predicate is p(Depth, Input, Output), and each call has a smaller Depth. ----

name(Name) :- member(Name, [p, q, r]).

program(Clauses) :-
    findall(Clause,
            ( name(Name), random_between(2, 3, Count), between(1, Count, _), once(rule(Name, Clause)) ),
            Clauses).

rule(Name, (Head :- Body)) :-
    Head =.. [Name, Depth, Input, Output],
    ( maybe(0.2) -> random_between(0, 2, Depth) ; true ),
    ( maybe(0.1) -> constant(Input) ; true ),
    ( maybe(0.1) -> constant(Output) ; true ),
    body(2, Depth, [Depth, Input], Output, Body).

% Body may read the numbers in Known, and binds or tests Result.
body(Nesting, Depth, Known, Result, Body) :-
    (   maybe(0.4)
    ->  expression(Known, Expression),
        Body = (Result is Expression)
    ;   once(goal(Nesting, Depth, Known, New, Goal)),
        append(New, Known, More),
        Body = (Goal, Rest),
        body(Nesting, Depth, More, Result, Rest)
    ).

goal(Nesting, Depth, Known, New, Goal) :-
    ( Nesting > 0 -> Kinds = [test, bind, bind, call, control, control] ; Kinds = [test, bind, call] ),
    random_member(Kind, Kinds),
    goal(Kind, Nesting, Depth, Known, New, Goal).

goal(test, _, _, Known, [], Goal) :- condition(Known, Goal).
goal(bind, _, _, Known, [X], Goal) :-
    maplist(operand(Known), [A, B]),
    expression(Known, E),
    random_member(Goal, [ X is E, X is E, X = A, between(-1, 2, X), ( Top is A mod 4, between(1, Top, X) ),
                          succ(A, X), succ(X, A), plus(A, X, B), divmod(A, B, X, _), divmod(A, B, _, X)
                        ]).
goal(call, _, Depth, Known, New, ( Depth > 0, Less is Depth - 1, Call )) :-
    findall(Name, name(Name), Names),
    random_member(Callee, Names),
    operand(Known, Input),
    ( maybe(0.8) -> New = [Output] ; New = [], operand(Known, Output) ),
    Call =.. [Callee, Less, Input, Output].
goal(control, Nesting, Depth, Known, New, Goal) :-
    Inner is Nesting - 1,
    maplist(body(Inner, Depth, Known), [X, X, Y], [A, B, Local]),
    condition([Y|Known], Test),
    random_member(Fold, [count, sum(Y), max(Y), min(Y), sum(Y * 2), max(Y - 1)]),
    random_member(New-Goal,
                  [ [X]-( A ; B ), [X]-( Local, Test -> A ; B ), [X]-( Local, Test *-> A ; B ),
                    [X]-( Local -> A ), [X]-once(A), [X]-aggregate_all(Fold, Local, X),
                    []-( \+ ( Local, Test ) ), []-not(Local), []-forall(Local, Test), []-ignore(Local)
                  ]).

condition(Known, Goal) :-
    maplist(operand(Known), [A, B]),
    expression(Known, E),
    random_member(Goal, [ E < B, E >= B, E =\= B, E =:= B, A \== B, A == B, A \= B, integer(A), rational(A),
                          \+ float(A), must_be(nonneg, A), between(0, inf, A), !, !
                        ]).

expression(Known, Expression) :-
    maplist(operand(Known), [A, B, C]),
    random_member(Expression, [ A, A + B, A - B + C, A * 3, A * B / (abs(A) + 1), A / 2, A // 3, A mod 5,
                                C // B, max(A, B), min(A, B) + C, abs(A - C), truncate(A) >> 1, round(A / 4)
                              ]).

operand(Known, Operand) :- ( maybe(0.75) -> random_member(Operand, Known) ; constant(Operand) ).

constant(Number) :-
    (   maybe(0.85)
    ->  random_between(-1, 9, Number)
    ;   random_member(Expression, [0.0, 2.0, -1.5, 2^62, 2^63 - 1, 3^50, 2r3]),
        Number is Expression
    ).

query(Goal) :-
    name(Name),
    between(1, 6, _),
    random_between(0, 3, Depth),
    ( maybe(0.95) -> constant(Input) ; random_member(Input, [_, 1 + 1, a]) ),
    ( maybe(0.8) -> true ; constant(Output) ),
    Goal =.. [Name, Depth, Input, Output].

% ---- Running them ----

% The first answers, and the error that ends them. Only its formal term is free of module names.
trace_of(Module, Goal, Trace) :-
    findall(Event,
            limit(12, catch(( Module:Goal, Event = Goal ), error(Formal, _), Event = error(Formal))),
            Trace).

% The compiler has remarks on such clauses.
quietly_load(Module, Optimise, Terms) :-
    with_flag(optimise, Optimise,
              load_program(Module, [(:- style_check([-singleton, -no_effect, -var_branches]))|Terms])).

% Gives the number of queries that were compared, and of calls that the unit answered.
agree(Seed, Compared, InUnit) :-
    set_random(seed(Seed)),
    program(Clauses),
    findall(Goal, query(Goal), Goals),
    random_member(Optimise, [true, false]),
    maplist(gensym, [random_alone, random_packed], [Alone, Packed]),
    quietly_load(Alone, Optimise, Clauses),
    findall(Goal-Trace,
            ( member(Goal, Goals),
              call_with_inference_limit(trace_of(Alone, Goal, Trace), 20000, !)
            ),
            Cases),
    quietly_load(Packed, Optimise, [(:- wamalu_all)|Clauses]),
    keep_in_unit(Packed),
    forall(member(Goal-Expected, Cases),
           ( trace_of(Packed, Goal, Found), assertion(Seed-Goal-Found =@= Seed-Goal-Expected) )),
    length(Cases, Compared),
    calls_in_unit(Packed, InUnit),
    load_program(Packed, []).

% An inference limit must not stop the loading of a library half way.
load_libraries :- maplist(use_module, [library(aggregate), library(error), library(solution_sequences)]).

:- begin_tests(random_programs).

test(agree, setup(load_libraries)) :-
    ( getenv('WAMALU_SEEDS', Text) -> atom_number(Text, Seeds) ; Seeds = 60 ),
    aggregate_all(r(sum(Compared), sum(InUnit)), ( between(1, Seeds, Seed), agree(Seed, Compared, InUnit) ),
                  r(Queries, Calls)),
    format("~N% ~D random queries, and ~D calls in the unit~n", [Queries, Calls]),
    assertion(Queries > Seeds * 15),
    assertion(Calls > Queries / 2).

:- end_tests(random_programs).

% The repository's case files, by each way in. SWI-Prolog's reader takes the goals, once the
% literals that it lacks are rewritten as terms.

:- module(case_files, []).
:- use_module(library(dcg/basics)).
:- use_module(library(plunit)).
:- use_module(library(wamalu)).

case_line(Line) :-
    module_property(case_files, file(Here)),
    absolute_file_name('../../wamalu/tests/cases', Folder, [relative_to(Here)]),
    directory_member(Folder, File, [extensions([tsv])]),
    read_file_to_string(File, Text, [encoding(utf8)]),
    split_string(Text, "\n", "\r", Lines),
    member(Line, Lines),
    Line \== "".

% ---- Reading ----

read_case(Text, Term, Bindings) :-
    string_codes(Text, Codes),
    once(phrase(rewritten(Pieces), Codes)),
    atomic_list_concat(Pieces, Rewritten),
    term_string(Read, Rewritten, [variable_names(Bindings)]),
    mapsubterms(literal_value, Read, Term0),
    ( subsumes_term((?- _), Term0) -> Term0 = (?- Term) ; Term = Term0 ).

literal_value(Term, Number) :-
    subsumes_term(literal(_), Term),
    Term = literal(Text),
    wamalu_number_text(Number, Text).

rewritten(Pieces) --> rewritten(operand, Pieces).

% A minus sign belongs to a literal only where an operand is due.
rewritten(_, []) --> eos.
rewritten(operand, [Piece|Pieces]) -->
    ( "-" -> { Sign = "-" } ; { Sign = "" } ),
    literal(Codes),
    { format(atom(Piece), " literal(\"~w~s\")", [Sign, Codes]) },
    rewritten(operator, Pieces).
rewritten(Due, [Piece|Pieces]) -->
    token(Due, Codes, Next),
    { atom_codes(Piece, Codes) },
    rewritten(Next, Pieces).

literal([D|Codes]) --> digit(D), \+ "'", literal_rest(Codes).

literal_rest([E, S|Codes]) -->
    [E, S], { memberchk(E, `eE`), memberchk(S, `+-`) }, !, literal_rest(Codes).
literal_rest([0'., D|Codes]) --> ".", digit(D), !, literal_rest(Codes).
literal_rest([C|Codes]) --> word_character(C), !, literal_rest(Codes).
literal_rest([]) --> [].

word_character(C) --> [C], { code_type(C, csym) }.

token(Due, ` `, Due) --> " ", !.
token(_, `0'''`, operator) --> "0'''", !.
token(_, [0'0, 0'', 0'\\, C], operator) --> "0'\\", [C], !.
token(_, [0'0, 0'', C], operator) --> "0'", [C], !.
token(_, `)`, operator) --> ")", !.
token(operand, Codes, operator) --> word(Codes), !.
token(operator, Codes, operand) --> word(Codes), !.
token(_, [C], operand) --> [C].

word([C|Codes]) --> word_character(C), ( word(Codes) -> [] ; { Codes = [] } ).

% ---- Answering ----

is_goal(Term) :-
    compound(Term),
    compound_name_arity(Term, Name, 2),
    memberchk(Name, [',', is, =:=, =\=, <, >, =<, >=]).

solve(term, Value is Expression) :- !, Value wamalu_is Expression.
solve(term, Goals) :- wamalu_solve(Goals).
solve(compiled, Goals) :-
    term_variables(Goals, Variables),
    wamalu_compile(Variables, Goals, Program),
    wamalu_run(Program, Variables).
solve(registers, Goals) :-
    term_variables(Goals, Variables),
    foldsubterms(lift, Goals, Lifted, Inputs, []),
    pairs_keys_values(Inputs, Holes, Numbers),
    append(Variables, Holes, Parameters),
    append(Variables, Numbers, Arguments),
    wamalu_compile(Parameters, Lifted, Program),
    wamalu_run(Program, Arguments).
solve(flags, set_prolog_flag(Flag, Value)) :- wamalu_set_flag(Flag, Value).
solve(flags, current_prolog_flag(Flag, Value)) :- wamalu_flag(Flag, Value).

% Makes a number a run-time input, so that folding cannot hide the loops.
lift(Number, Hole, [Hole-Number|Inputs], Inputs) :-
    (   number(Number)
    ->  true
    ;   subsumes_term(decimal(_, _), Number)
    ->  true
    ;   subsumes_term(float32(_), Number), arg(1, Number, Float), float(Float)
    ).

route(Term, Route) :-
    (   compound(Term), compound_name_arity(Term, Name, 2), sub_atom(Name, _, _, 0, prolog_flag)
    ->  Route = flags
    ;   member(Route, [term, compiled, registers])
    ).

% The answer as a term: a value, true, false, a conjunction of Name = Value, or error:Formal.
answer(Route, Term, Bindings, Answer) :-
    (   ( is_goal(Term) ; Route == flags )
    ->  Goal = Term,
        ( Bindings == [] -> Success = true ; comma_list(Success, Bindings) )
    ;   Goal = (Success is Term)
    ),
    catch(( solve(Route, Goal) -> Answer = Success ; Answer = false ),
          error(Formal, _),
          Answer = error:Formal).

% ---- Checking ----

set_options([]).
set_options([""|Rest]) :- set_options(Rest).
set_options(["--iso"|Rest]) :- wamalu_reset_flags(iso), set_options(Rest).
set_options(["--max-bits", Bits|Rest]) :-
    number_string(Limit, Bits),
    nb_setval(max_bits, Limit),
    set_options(Rest).
set_options(["--flag", Setting|Rest]) :-
    term_string(Flag = Value, Setting),
    wamalu_set_flag(Flag, Value),
    set_options(Rest).

% Literals are read under the default limit, so that it is the routes that must refuse them.
with_limit(Goal) :-
    wamalu_flag(max_bits, Default),
    nb_getval(max_bits, Limit),
    setup_call_cleanup(wamalu_set_flag(max_bits, Limit), Goal, wamalu_set_flag(max_bits, Default)).

% Gives, for each route of a case, the route if it was right, or else what went wrong.
outcome(Line, _) :-
    string_concat("# options:", Options, Line),
    wamalu_reset_flags(default),
    wamalu_flag(max_bits, Default),
    nb_setval(max_bits, Default),
    split_string(Options, " ", "", Words),
    once(set_options(Words)),
    fail.
outcome(Line, Outcome) :-
    \+ string_concat("#", _, Line),
    split_string(Line, "\t", "", [GoalText, ExpectedText]),
    read_case(GoalText, Term, Bindings),
    read_case(ExpectedText, Expected, Names),
    maplist([Name = Name]>>true, Names),
    route(Term, Route),
    with_limit(answer(Route, Term, Bindings, Answer)),
    ( Answer == Expected -> Outcome = Route ; Outcome = wrong(Line, Route, Answer) ).

:- begin_tests(cases).

test(every_case_by_every_route, [cleanup(wamalu_reset_flags(default)), Counts == Expected]) :-
    findall(Outcome, ( case_line(Line), outcome(Line, Outcome) ), Outcomes),
    msort(Outcomes, Sorted),
    clumped(Sorted, Counts),
    aggregate_all(count, ( case_line(Line), \+ string_concat("#", _, Line) ), Total),
    assertion(Total > 4000),
    memberchk(flags-FlagGoals, Counts),
    Rest is Total - FlagGoals,
    Expected = [compiled-Rest, flags-FlagGoals, registers-Rest, term-Rest],
    format("~N% Cases by route: ~w~n", [Expected]).

:- end_tests(cases).

% What each predicate answers, and what it refuses.

:- use_module(library(plunit)).
:- use_module(library(wamalu)).

:- begin_tests(numbers).

test(divisions_of_floats, L == [3, 1.5, -4, -0.5]) :-
    maplist(wamalu_is, L, [7.5 // 2, 7.5 rem 2, 7.5 div -2, 7.5 mod -2]).
test(a_whole_float_stays_a_float, X == 3.0) :- X wamalu_is 2.0 + 1.
test(bigints, forall(( member(N, [62, 63, 64, 5000]), member(S, [1, -1]), between(-1, 1, D) ))) :-
    Big is S * 2^N + D,
    Square is Big * Big,
    Big wamalu_is Big,
    X wamalu_is Big * Big,
    X == Square.
test(decimals, X == decimal(30, 2)) :- X wamalu_is decimal(1, 1) + decimal(20, 2).
test(big_decimals, X == decimal(C, -1)) :-
    C is -(10^40), B is 10^20,
    X wamalu_is decimal(B, 2) * -decimal(B, -3).
test(float32, X-Y == float32(0.10000000149011612)-X) :- X wamalu_is float32(0.1), Y wamalu_is X.
test(pattern, C-S == 5-1) :- decimal(C, S) wamalu_is decimal(0.5).
test(other_kinds_do_not_unify,
     [forall(member(L-R, [1.0-1, 1-1.0, a-1, a-(2^99), 1.0-(2^99), 1-decimal(1)])), fail]) :-
    L wamalu_is R.
test(constraints_wake, fail) :- freeze(X, X > 5), X wamalu_is 1 + 1.
test(text, [N, T] == [decimal(-150, 2), "0f1.5"]) :-
    wamalu_number_text(N, '-0d1.50'),
    wamalu_number_text(float32(1.5), T).
test(bad_text, error(syntax_error(illegal_number))) :- wamalu_number_text(_, "1x").
test(text_of_no_number, error(type_error(number, a))) :- wamalu_number_text(a, _).
test(text_of_nothing, error(instantiation_error)) :- wamalu_number_text(_, _).
test(evaluables, Arities == [1, 2]) :- setof(A, wamalu_evaluable(log/A), Arities).

:- end_tests(numbers).

:- begin_tests(errors).

test(context, Ball == error(type_error(integer, decimal(15, 1)), context((>>)/2, Message))) :-
    Message = 'an operand must be an integer',
    catch(_ wamalu_is decimal(15, 1) >> 1, Ball, true).
test(unbound, error(instantiation_error)) :- _ wamalu_is _ + 1.
test(unknown, error(type_error(evaluable, '\x3C0\\x0\'/1))) :- _ wamalu_is 1 + '\x3C0\\x0\'(2).
test(other, [ forall(member(T, [ "a", 1r3, [], decimal(1.0, 2), decimal(1, 2.0),
                                 decimal(1, 2147483648) ])),
              error(type_error(evaluable, T))
            ]) :-
    _ wamalu_is 1 + -(T).
test(infinity, error(evaluation_error(float_overflow))) :- X is inf, _ wamalu_is X.
test(nan, error(evaluation_error(undefined))) :- X is nan, _ wamalu_is float32(X).
test(no_goal, error(type_error(arithmetic_goal, a = b))) :- wamalu_solve((1 < 2, a = b)).
test(unbound_goal, error(instantiation_error)) :- wamalu_solve((1 < 2, _)).

:- end_tests(errors).

:- begin_tests(programs).

test(runs_on_any_kind, L == [9, 2.25, decimal(225, 2), 16]) :-
    wamalu_compile([X, Y], (X > 0, Y is X * X), P),
    findall(R, ( member(A, [3, -3, 1.5, decimal(15, 1), 1 + 3]), wamalu_run(P, [A, R]) ), L).
test(other_variables_are_fresh, A-B == 4-9) :-
    wamalu_compile([X, Y], (T is X + 1, Y is T * T), P),
    wamalu_run(P, [1, A]),
    wamalu_run(P, [2, B]),
    term_attvars(X-Y-T, []).
test(one_variable_twice, Z == 2) :-
    wamalu_compile([X, Y, R], (X is 1, R is Y + 1), P),
    wamalu_run(P, [V, V, Z]).
test(many_registers, Sum == 5050) :-
    length(Xs, 100),
    foldl([X, E, E + X]>>true, Xs, 0, Expression),
    wamalu_compile([S|Xs], S is Expression, P),
    numlist(1, 100, Ns),
    wamalu_run(P, [Sum|Ns]).
test(keeps_its_flags, X == 2) :-
    setup_call_cleanup(wamalu_reset_flags(iso),
                       wamalu_compile([A, B], B is floor(A), P),
                       wamalu_reset_flags(default)),
    wamalu_run(P, [2.5, X]).
test(no_value, [forall(member(Left, [-0.0, "a", 1r3, f(_)])), fail]) :-
    wamalu_compile([], Left is 0.0, P),
    wamalu_run(P, []).
test(listing) :-
    wamalu_compile([X, Y], Y is X div 2, P),
    wamalu_listing(P, Text),
    once(sub_string(Text, _, _, _, "FDIV")).
test(is_not_saved_as_a_pointer, error(type_error(wamalu_program, _))) :-
    tmp_file_stream(Source, Out, [extension(pl)]),
    format(Out, ':- module(saved, []).~n\c
                 term_expansion(kept, kept(P)) :- wamalu:wamalu_compile([X], X is 1, P).~nkept.~n', []),
    close(Out),
    qcompile(Source),
    unload_file(Source),
    file_name_extension(Base, _, Source),
    file_name_extension(Base, qlf, Compiled),
    call_cleanup(load_files(Compiled, []), delete_file(Compiled)),
    saved:kept(Program),
    wamalu_run(Program, [_]).
test(are_collected) :-
    statistics(atoms, Before),
    forall(between(1, 5000, N), wamalu_compile([X], X is N, _)),
    garbage_collect, garbage_collect_atoms,
    statistics(atoms, After),
    After - Before < 1000.
test(string, error(type_error(evaluable, "a"))) :- wamalu_compile([X], X is "a" + "b", _).
test(open_decimal, C == 1) :-
    catch(wamalu_compile([X, Y], Y is decimal(X, 2), _),
          error(type_error(evaluable, decimal(C, 2)), _),
          C = 1).
test(pattern, error(instantiation_error)) :- wamalu_compile([C], decimal(C, 1) is 1, _).
test(repeated, error(domain_error(distinct_variables, _))) :- wamalu_compile([X, X], X is 1, _).
test(no_program, error(type_error(wamalu_program, a))) :- wamalu_run(a, []).
test(arguments, [ forall(member(A-E, [ []-domain_error(_, []), [1, 1]-domain_error(_, [1, 1]),
                                       a-type_error(list, a), [1|_]-instantiation_error ])),
                  error(E)
                ]) :-
    wamalu_compile([X], X is 1, P),
    wamalu_run(P, A).

:- end_tests(programs).

:- begin_tests(flags).

test(set, [cleanup(wamalu_reset_flags(default)), X-V == -3.0-toward_positive]) :-
    wamalu_set_flag(round_ties, toward_positive),
    X wamalu_is round(-3.5),
    wamalu_flag(round_ties, V).
test(integer, [cleanup(wamalu_reset_flags(default)), V == 50]) :-
    wamalu_set_flag(decimal_precision, 50),
    wamalu_flag(decimal_precision, V).
test(limit, [ setup(wamalu_flag(max_nodes, Old)), cleanup(wamalu_set_flag(max_nodes, Old)),
              error(resource_error(term_size))
            ]) :-
    wamalu_set_flag(max_nodes, 2),
    _ wamalu_is 1 + 1.
test(illegal, [ forall(member(F+V, [max_bits+0, max_bits+ -1, max_bits+8.0, max_nodes+a,
                                    round_ties+1, decimal_precision+0, float_remainder+'exact\x0\'])),
                error(domain_error(flag_value, F+V))
              ]) :-
    wamalu_set_flag(F, V).
test(prologs_rounding_is_apart, Third-Tenths-Own == 0.3333333333333333-0.3-0.33333333333333337) :-
    setup_call_cleanup(set_prolog_flag(float_rounding, to_positive),
                       ( Third wamalu_is 1.0 / 3, wamalu_number_text(Tenths, "0.3"), call(is, Own, 1.0 / 3) ),
                       set_prolog_flag(float_rounding, to_nearest)).
test(unknown, error(domain_error(prolog_flag, colour))) :- wamalu_flag(colour, _).
test(unbound, error(instantiation_error)) :- wamalu_set_flag(_, exact).
test(preset, error(domain_error(wamalu_preset, a))) :- wamalu_reset_flags(a).

:- end_tests(flags).

% Times whole programs in `swipl -O`, alone and with the pack, and fails if an answer differs.
% usage: swipl -p library=target/swipl crates/swipl/bench/run.pl [ROUNDS]

:- initialization(main, main).

main(Arguments) :-
    ( Arguments = [Word] -> atom_number(Word, Rounds) ; Rounds = 5 ),
    format("~w~t~20|~t~w~12+~t~w~12+~t~w~8+~t~w~12+~n",
           [program, 'alone, ms', 'pack, ms', ratio, 'load, +ms']),
    compare_all('../../../benches/programs', Rounds, Ratios),
    foldl([Ratio, Before, After]>>(After is Before * Ratio), Ratios, 1, Product),
    length(Ratios, Count),
    Mean is Product ** (1 / Count),
    format("geometric mean~t~1f~52|~n", [Mean]),
    compare_all(short, Rounds, _).

compare_all(Relative, Rounds, Ratios) :-
    source_file(main(_), Here),
    absolute_file_name(Relative, Folder, [relative_to(Here), file_type(directory)]),
    setof(File, directory_member(Folder, File, [extensions([pl])]), Files),
    maplist(compare_one(Rounds), Files, Ratios).

% The two sides take turns, and each keeps its best time.
compare_one(Rounds, File, Ratio) :-
    absolute_file_name(library(wamalu), Library, [file_type(prolog), access(read)]),
    Directives = [use_module(Library), wamalu_all],
    findall(Alone-Packed,
            ( between(1, Rounds, _), run([], File, Alone), run(Directives, File, Packed) ),
            Pairs),
    pairs_keys_values(Pairs, AloneRuns, PackedRuns),
    best(AloneRuns, Answer, AloneLoad, AloneTime),
    best(PackedRuns, Answer, PackedLoad, PackedTime),
    Ratio is AloneTime / PackedTime,
    Load is PackedLoad - AloneLoad,
    file_base_name(File, Base),
    file_name_extension(Name, _, Base),
    format("~w~t~20|~t~1f~12+~t~1f~12+~t~2f~8+~t~0f~12+~n",
           [Name, AloneTime, PackedTime, Ratio, Load]).

best(Runs, Answer, Load, Time) :-
    maplist(arg(1), Runs, Answers),
    sort(Answers, [Answer]),
    aggregate_all(min(L), member(run(_, L, _), Runs), Load),
    aggregate_all(min(T), member(run(_, _, T), Runs), Time).

% A new process each time, so the time includes compiling to native code.
run(Directives, File, run(Answer, Load, Time)) :-
    tmp_file_stream(Main, Out, [extension(pl)]),
    forall(member(Directive, Directives), format(Out, ":- ~q.~n", [Directive])),
    format(Out, ":- include(~q).~n", [File]),
    close(Out),
    Goal = 'statistics(cputime, A), bench(R), statistics(cputime, B), format("~q.~n", [R-A-B])',
    current_prolog_flag(executable, Prolog),
    process_create(Prolog, ['-O', '-f', none, '-g', Goal, '-t', halt, Main], [stdout(pipe(In))]),
    read(In, Answer-Start-End),
    close(In),
    delete_file(Main),
    Load is Start * 1000,
    Time is (End - Start) * 1000.

% Each program in alike/ prints the same in a new process with the pack as with a stand-in for it, and
% has used the unit.

:- module(alike_tests, []).
:- use_module(library(plunit)).
:- use_module(library(process)).
:- use_module(library(time)).
:- use_module(library(wamalu), []).

beside(Name, Path) :-
    module_property(alike_tests, file(Here)),
    absolute_file_name(Name, Path, [relative_to(Here)]).

program(Name) :-
    beside(alike, Folder),
    directory_member(Folder, File, [extensions([pl])]),
    file_base_name(File, Name).

search_path(plain, library, Folder) :- beside('alike/plain', Folder).
search_path(pack, library, Folder) :- module_property(wamalu, file(File)), file_directory_name(File, Folder).
search_path(pack, foreign, Folder) :-
    absolute_file_name(foreign(.), Folder, [file_type(directory), solutions(all), file_errors(fail)]).
search_path(_, parts, Folder) :- beside('alike/parts', Folder).

% A goal that follows main/0.
proof(plain, _, true).
proof(pack, 'qualified_condition.pl', 'wamalu_status(r/2, prolog(Why)), sub_string(Why, _, _, _, "if-then")') :- !.
proof(pack, 'loaded_in_a_snapshot.pl', '\\+ wamalu_status(_/_, _)') :- !.
proof(pack, 'lists.pl',
      'forall(member(N, [digits, table_of, sorted, orders, pairs]), \c
              ( wamalu_outlines:(predicate(N, _, _, K), handle(K, H)), \\+ wamalu_foreign:field(H, calls, 0) ))') :- !.
proof(pack, _, 'once(( wamalu_outlines:handle(_, H), wamalu_foreign:field(H, calls, Calls), Calls > 0 ))').

run(Side, Name, Status-Output) :-
    findall(Word,
            ( search_path(Side, Alias, Folder), format(atom(Path), "~w=~w", [Alias, Folder]),
              member(Word, ['-p', Path])
            ),
            Paths),
    beside(alike/Name, File),
    once(proof(Side, Name, Proof)),
    append(['-q', '-f', none, '--no-packs', '-g', main, '-g', Proof, '-t', halt|Paths], [File], Arguments),
    current_prolog_flag(executable, Prolog),
    setup_call_cleanup(
        process_create(Prolog, Arguments, [stdin(null), stdout(pipe(Out)), stderr(null), process(Id)]),
        catch(call_with_time_limit(60, read_string(Out, _, Output)),
              time_limit_exceeded,
              process_kill(Id, kill)),
        close(Out)),
    process_wait(Id, Status).

:- begin_tests(alike).

test(same_output, [forall(program(Name)), Found == exit(0)-Output]) :-
    run(plain, Name, Expected),
    assertion(( Expected = exit(0)-Text, Text \== "" )),
    Expected = _-Output,
    run(pack, Name, Found).

:- end_tests(alike).

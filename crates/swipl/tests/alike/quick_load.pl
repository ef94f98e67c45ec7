% A file that never mentions the pack gets nothing of it when compiled, and then redefines a callee.
:- consult(parts(loop)).
compiled(Part, Compiled) :-
    absolute_file_name(parts(Part), Source, [file_type(prolog), access(read)]),
    tmp_file(Part, Base), file_name_extension(Base, pl, Copy), file_name_extension(Base, qlf, Compiled),
    copy_file(Source, Copy), qcompile(Copy), delete_file(Copy).
main :-
    compiled(other_step, Compiled),
    loop(100, 0, S), print(S), nl,
    read_file_to_string(Compiled, Bytes, [encoding(octet)]),
    ( sub_string(Bytes, _, _, _, wamalu) -> writeln(mentioned) ; true ),
    consult(parts(loop)), loop(100, 0, T), print(T), nl,
    load_files(Compiled, []), loop(100, 0, U), print(U), nl,
    delete_file(Compiled).

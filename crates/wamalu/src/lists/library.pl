% The list library, with the answers and errors of SWI-Prolog 9.0.4. But a float and an exact number
% sort by their exact values.
%
% A program may define any of these names itself, so the clauses here call only those that start
% with a dollar. var/1 and '$ground'/1 are settled by the compiler, for each mode.

numlist(Low, High, List) :-
    must_be(integer, Low), must_be(integer, High), Low =< High,
    First is Low + 0, Last is High + 0, '$count_down'(Last, First, [], Made), List = Made.

'$count_down'(N, Low, Rest, List) :-
    ( N =:= Low -> List = [N|Rest] ; M is N - 1, '$count_down'(M, Low, [N|Rest], List) ).

is_list(Term) :- '$is_list'(Term).

'$is_list'(Term) :- nonvar(Term), ( Term = [_|Rest] -> '$is_list'(Rest) ; Term == [] ).

length(List, N) :-
    ( var(N) -> true ; must_be(integer, N), N < 0 -> '$negative'(N) ; true ),
    '$length'(List, Length), N = Length.

'$length'(List, N) :- '$length'(List, 0, Count), ( Count < 0 -> '$not_a_list'(List) ; N = Count ).

% The count is -1 for a term that is no list.
'$length'(Rest, _, _) :- var(Rest), '$partial'.
'$length'(Rest, Before, N) :-
    ( Rest = [_|Tail] -> After is Before + 1, '$length'(Tail, After, N)
    ; Rest == [] -> N = Before
    ; N = -1
    ).

member(X, [Head|Tail]) :- '$member'(Tail, Head, X).

% Looking one cell ahead leaves no choice point at the last. An unbound tail would match twice.
'$member'(Tail, _, _) :- var(Tail), '$partial'.
'$member'([], X, X).
'$member'([Next|Tail], Head, X) :- ( X = Head ; '$member'(Tail, Next, X) ).

memberchk(X, List) :- '$memberchk'(List, X).

'$memberchk'(List, X) :-
    ( List = [Head|Tail] -> ( X = Head -> true ; '$memberchk'(Tail, X) )
    ; List \== [], '$not_a_list'(List)
    ).

nth0(Index, List, X) :- '$nth'(Index, 0, List, X).
nth1(Index, List, X) :- '$nth'(Index, 1, List, X).

'$nth'(Index, Base, List, X) :-
    ( var(Index) -> List = [Head|Tail], '$each_nth'(Tail, Head, Base, Index, X)
    ; must_be(integer, Index), Skipped is Index - Base, Skipped >= 0, '$at'(Skipped, List, X)
    ).

'$at'(N, [Head|Tail], X) :- ( N =:= 0 -> X = Head ; M is N - 1, '$at'(M, Tail, X) ).

'$each_nth'(Tail, _, _, _, _) :- var(Tail), '$partial'.
'$each_nth'([], X, N, N, X).
'$each_nth'([Next|Tail], Head, N, Index, X) :-
    ( X = Head, Index = N ; M is N + 1, '$each_nth'(Tail, Next, M, Index, X) ).

last([Head|Tail], X) :- '$last'(Tail, Head, X).

'$last'([], X, X).
'$last'([Head|Tail], _, X) :- '$last'(Tail, Head, X).

append(Front, Back, Whole) :- '$append'(Front, Back, Whole).

'$append'([], List, List).
'$append'([X|Front], Back, [X|Rest]) :- '$append'(Front, Back, Rest).

reverse(List, Reversed) :-
    ( '$ground'(List) -> '$reverse'(List, [], Made), Reversed = Made
    ; '$ground'(Reversed) -> '$reverse'(Reversed, [], Made), List = Made
    ; '$partial'
    ).

% findall/3 ends with this too.
'$reverse'([], List, List).
'$reverse'([X|Xs], Rest, List) :- '$reverse'(Xs, [X|Rest], List).

select(X, List, Rest) :- '$select'(X, List, Rest).

% The elements that have been passed wait in a list, so that an answer comes up through no calls.
'$select'(X, List, Rest) :-
    ( '$ground'(List), var(Rest) -> List = [Head|Tail], '$take'(Tail, Head, [], X, Rest)
    ; List = [X|Rest]
    ; List = [Head|Tail], Rest = [Head|Others], '$select'(X, Tail, Others)
    ).

'$take'(Tail, Head, Passed, X, Rest) :- X = Head, '$reverse'(Passed, Tail, Rest).
'$take'([Next|Tail], Head, Passed, X, Rest) :- '$take'(Tail, Next, [Head|Passed], X, Rest).

permutation(List, Other) :-
    ( '$ground'(List)
    ->  '$length'(List, N), ( '$ground'(Other) -> '$length'(Other, N) ; true ), '$permute'(List, Other)
    ; '$ground'(Other)
    ->  ( var(List), \+ '$is_list'(Other) -> '$not_a_list'(List) ; true ),
        '$length'(Other, N), '$scatter'(Other, N, Made), List = Made
    ; '$partial'
    ).

'$permute'([], []).
'$permute'([Head|Tail], [X|Xs]) :- '$select'(X, [Head|Tail], Rest), '$permute'(Rest, Xs).

% The first element's place changes most slowly.
'$scatter'([], _, []).
'$scatter'([X|Xs], N, List) :-
    M is N - 1, between(0, M, Place), '$scatter'(Xs, M, Rest), '$insert'(Place, X, Rest, List).

'$insert'(N, X, Rest, List) :-
    ( N =:= 0 -> List = [X|Rest]
    ; Rest = [Head|Tail], M is N - 1, '$insert'(M, X, Tail, Later), List = [Head|Later]
    ).

msort(List, Sorted) :- '$msort'(List, Made), Sorted = Made.
sort(List, Sorted) :- '$msort'(List, All), '$distinct'(All, Made), Sorted = Made.

'$msort'(List, Sorted) :-
    ( '$ground'(List) -> '$length'(List, N) ; '$not_a_list'(List) ),
    ( N =:= 0 -> Sorted = [] ; '$sort'(N, 1, List, Sorted, _) ).

% Sorts the first N elements, upward for a Way of 1 and downward for -1. The halves are sorted the
% other way, since a merge that is a loop turns them round.
'$sort'(N, Way, List, Sorted, Rest) :-
    ( N =:= 1 -> List = [X|Rest], Sorted = [X]
    ; Half is N >> 1, Others is N - Half, Back is -Way,
      '$sort'(Half, Back, List, Left, Middle), '$sort'(Others, Back, Middle, Right, Rest),
      Left = [X|Xs], Right = [Y|Ys], '$merge'(X, Xs, Y, Ys, Way, [], Sorted)
    ).

'$merge'(X, Xs, Y, Ys, Way, Merged, Sorted) :-
    '$order'(X, Y, Order),
    ( Order =:= Way
    ->  ( Xs = [Next|Rest] -> '$merge'(Next, Rest, Y, Ys, Way, [X|Merged], Sorted)
        ; '$reverse'(Ys, [Y, X|Merged], Sorted)
        )
    ; Ys = [Next|Rest] -> '$merge'(X, Xs, Next, Rest, Way, [Y|Merged], Sorted)
    ; '$reverse'(Xs, [X, Y|Merged], Sorted)
    ).

'$distinct'([], []).
'$distinct'([X|Xs], List) :-
    ( Xs = [Next|_], Next == X -> List = Rest ; List = [X|Rest] ), '$distinct'(Xs, Rest).

sum_list(List, Sum) :- '$whole'(List), '$sum'(List, 0, Total), Sum = Total.
sumlist(List, Sum) :- '$whole'(List), '$sum'(List, 0, Total), Sum = Total.
max_list(List, Max) :- '$first'(List, X, Xs), '$max'(Xs, X, Best), Max = Best.
min_list(List, Min) :- '$first'(List, X, Xs), '$min'(Xs, X, Best), Min = Best.

'$whole'(List) :- ( '$ground'(List) -> true ; '$not_a_list'(List) ).
'$first'(List, X, Xs) :- '$whole'(List), ( List = [X|Xs] -> true ; List \== [], '$not_a_list'(List) ).
'$end'(Rest) :- ( Rest == [] -> true ; '$not_a_list'(Rest) ).

'$sum'(List, A, Sum) :- ( List = [X|Xs] -> B is A + X, '$sum'(Xs, B, Sum) ; '$end'(List), Sum = A ).
'$max'(List, A, Max) :- ( List = [X|Xs] -> B is max(X, A), '$max'(Xs, B, Max) ; '$end'(List), Max = A ).
'$min'(List, A, Min) :- ( List = [X|Xs] -> B is min(X, A), '$min'(Xs, B, Min) ; '$end'(List), Min = A ).

% Any other number, and any other way to write one, is an error here.
number_codes(N, Codes) :-
    ( var(N) -> '$read'(Codes, N)
    ; must_be(number, N), ( integer(N) -> true ; '$not_digits' ), Size is abs(N),
      '$digits'(Size, [], Digits), ( N < 0 -> Written = [0'-|Digits] ; Written = Digits ),
      ( Codes = Written -> true ; '$ground'(Codes), '$read'(Codes, Read), N = Read )
    ).

% A long number is cut in two. The power of ten keeps the zeros that lead the lower half.
'$digits'(N, Rest, Codes) :-
    ( N < 10 -> Code is N + 0'0, Codes = [Code|Rest]
    ; N >> 62 =:= 0 -> Code is N mod 10 + 0'0, M is N // 10, '$digits'(M, [Code|Rest], Codes)
    ; Power is 10 ^ (msb(N) * 3 // 20), divmod(N, Power, High, Low), Padded is Power + Low,
      '$digits'(Padded, Rest, Longer), Longer = [_|Lower], '$digits'(High, Lower, Codes)
    ).

'$read'(Codes, N) :-
    '$whole'(Codes), '$length'(Codes, _),
    ( Codes = [0'-, Code|Rest] -> '$number'([Code|Rest], 0, Size), N is -Size
    ; Codes = [0'+, Code|Rest] -> '$number'([Code|Rest], 0, N)
    ; Codes == [] -> '$not_digits'
    ; '$number'(Codes, 0, N)
    ).

'$number'([], N, N).
'$number'([Code|Codes], Before, N) :-
    ( integer(Code), Code >= 0'0, Code =< 0'9 -> After is 10 * Before + Code - 0'0 ; '$not_digits' ),
    '$number'(Codes, After, N).

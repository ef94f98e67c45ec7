% A million calls of a predicate that is too short for the unit, from a loop that stays with Scryer.
inc(X, Y) :- Y is X + 1.

loop(X, Last, Tag) :- ( X < 1000000 -> inc(X, Y), loop(Y, Last, Tag) ; Last = Tag-X ).

bench(Last) :- loop(0, Last, calls).

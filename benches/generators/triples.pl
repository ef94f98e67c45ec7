% Nested between/3 with a test: the first right triangle whose sides add up to over 1,000.
triple(A, B, C) :- between(1, 1000, C), between(1, C, B), between(1, B, A), A * A + B * B =:= C * C.

bench(R) :- triple(A, B, C), A + B + C > 1000, !, R is A * B * C.

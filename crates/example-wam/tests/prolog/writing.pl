% Operators, brackets, spaces and lists, as write/1 prints them.

main :- term(Term), write(Term), nl, fail.
main.

term(['two words', [], [a|b], [[1], [2, 3]], f(x, g(y)), '']).
term([1 + 2 * 3, (1 + 2) * 3, 1 - (2 - 3), 1 - 2 - 3, 2 ^ 3 ^ 4, (2 ^ 3) ^ 4]).
term([1 - -1, -(1), -(-(1)), -a, - -a, -(a + b), -1 + 2, 2 ** -1, 1 - (-a)]).
term([7 mod 2, a is b, (a + b) mod (c + d), a mod (b + c), f(x) rem 2, 1 rdiv 3]).
term((a :- b, c ; d -> e)).
term([f((a, b)), (a, b), (a :- b), \+ a, \+ (a, b), a = b]).
term([(/) / 2, (mod) / 2, f(+), +, +(1, 2, 3)]).
term([0.1, -2.5, 100.0, 123456789012345678901234567890]).

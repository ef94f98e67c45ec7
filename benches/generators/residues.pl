% Folds over generators: counts the square roots of 1 under every modulus up to 4,000.
root_of_one(N, X) :- between(1, N, X), X * X mod N =:= 1.
roots_of_one(N, Count) :- aggregate_all(count, root_of_one(N, _), Count).

bench(R) :- aggregate_all(sum(Count), (between(1, 4000, N), roots_of_one(N, Count)), R).

% Lookups in a table of numeric facts. src/program.rs adds the 5,000 facts of tariff/2.
bench(R) :- aggregate_all(sum(V), (between(1, 200000, I), K is I mod 5000, tariff(K, V)), R).

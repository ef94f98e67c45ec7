main :- call_with_inference_limit(( consult(parts(loop)), endless(7, _) ), 2000000, R), print(R), nl,
        endless(8, _).

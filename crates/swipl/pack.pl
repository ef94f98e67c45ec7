name(wamalu).
title('Runs arithmetic predicates as native code, and adds exact decimals').
version('0.1.0').
keywords([arithmetic, performance, decimal]).
author('The wamalu developers', '').
pack_version(2).

:- module(wamalu_registers, [give_registers/1]).
:- set_module(base(system)).
:- use_module(library(apply), [foldl/4]).

/** <module> Variables as the foreign code numbers them */

%!  give_registers(+Term) is det.
%
%   Gives each variable its index in Term, as its only attribute.

give_registers(Term) :-
    term_variables(Term, Variables),
    foldl(give_register, Variables, 0, _).

give_register(Variable, Index, Next) :-
    put_attr(Variable, wamalu_registers, Index),
    Next is Index + 1.

% Such a variable can leave in an error's culprit, where it should act as any other.
attr_unify_hook(_, _).
attribute_goals(_) --> [].

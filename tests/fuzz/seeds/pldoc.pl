:- module(m, [p/2, g//1]).
%!  p(+List:list(integer), -Sum) is det.
%!  p(++List, --Sum:number) is semidet.
p(L, S) :- freeze(T, S is T+1), findall(X, member(X, L), M), length(M, T).
/** g(?X)// is nondet. */
g(X) --> [X], { when((nonvar(X) ; ?=(X, a)), assertz(seen(X))) }.
:- mode h(+, -).
:- pred h(A, B) : (list(A), var(B)) => ground(B).
h(G, Y) :- G = [F|_], call(F, Y), seen(Y).

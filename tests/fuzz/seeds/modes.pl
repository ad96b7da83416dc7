% sf-transform: type tree(T) ---> tip ; fork(tree(T), T, tree(T)).
% sf-transform: entry p(list(atom-any), within(1))
% sf-transform: assume q(tree(nonvar), --)
% sf-transform: succeeds r(ground)
% sf-transform: waits w/1
:- type colour ---> red ; mix(colour, colour).
p([], _).
p([K-V|T], Y) :- freeze(V, q(K, Y)), r(V), p(T, Y).
q(tip, _).
% sf-transform: ignore
q(fork(L, _, _), Y) :- ( dif(L, Y) -> w(L) ; true ).
w(X) :- when(ground(X), w(_)).

:- lib(lists).
:- local struct(book(title, year)).
delay p(X, Y) if nonground(X), X \== Y.
p(book{title:T}, A) :- X is A[1,2], q(X, "a" "b")@m, suspend(q(T, _), 3, T->inst).
q(_{suspend:S}, f(S)) ?- true.
q(X, _) :- -?-> ( foreach(Y, X) do ~ p(Y, Y) ).

main :-
    permute([1, 2, 3, 4, 5, 6, 7, 8, 9], _),
    fail.
main.

permute([], []).
permute([X|Rest], Permuted) :-
    permute(Rest, Shorter),
    insert(Shorter, X, Permuted).

insert(List, X, [X|List]).
insert([Y|List], X, [Y|Longer]) :- insert(List, X, Longer).

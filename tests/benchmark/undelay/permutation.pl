% All permutations, with the consumer written before the producer.
% sf-transform: entry main
main :-
    permute([1, 2, 3, 4, 5, 6, 7, 8, 9], _),
    fail.
main.

permute([], []).
permute([X|Rest], Permuted) :-
    freeze(Shorter, insert(Shorter, X, Permuted)),
    freeze(Rest, permute(Rest, Shorter)).

insert(List, X, [X|List]).
insert([Y|List], X, [Y|Longer]) :- freeze(List, insert(List, X, Longer)).

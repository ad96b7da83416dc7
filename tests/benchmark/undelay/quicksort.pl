% Quicksort, in which each step waits for its input.
% sf-transform: entry main
main :-
    findall(X, (between(1, 2000, N), X is N*7919 mod 2003), List),
    forall(between(1, 80, _), quicksort(List, _, [])).

quicksort([], Sorted, Sorted).
quicksort([X|Rest], Sorted, Tail) :-
    freeze(Rest, split(Rest, X, Small, Large)),
    freeze(Small, quicksort(Small, Sorted, [X|Middle])),
    freeze(Large, quicksort(Large, Middle, Tail)).

split([], _, [], []).
split([Y|Rest], X, Small, Large) :-
    when(ground(X-Y), compare(Order, Y, X)),
    place(Order, Y, Small, Large, Smaller, Larger),
    freeze(Rest, split(Rest, X, Smaller, Larger)).

place(<, Y, [Y|Small], Large, Small, Large).
place(=, Y, [Y|Small], Large, Small, Large).
place(>, Y, Small, [Y|Large], Small, Large).

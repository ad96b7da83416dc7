main :-
    findall(X, (between(1, 2000, N), X is N*7919 mod 2003), List),
    forall(between(1, 80, _), quicksort(List, _, [])).

quicksort([], Sorted, Sorted).
quicksort([X|Rest], Sorted, Tail) :-
    split(Rest, X, Small, Large),
    quicksort(Small, Sorted, [X|Middle]),
    quicksort(Large, Middle, Tail).

split([], _, [], []).
split([Y|Rest], X, Small, Large) :-
    compare(Order, Y, X),
    place(Order, Y, Small, Large, Smaller, Larger),
    split(Rest, X, Smaller, Larger).

place(<, Y, [Y|Small], Large, Small, Large).
place(=, Y, [Y|Small], Large, Small, Large).
place(>, Y, Small, [Y|Large], Small, Large).

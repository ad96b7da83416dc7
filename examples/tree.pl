% Counts the forks of a tree. Its spine must be complete, but its labels may stay open.
% sf-transform: type tree ---> tip ; fork(tree, any, tree)
:- block size(-, ?).
size(tip, 0).
size(fork(Left, _, Right), Size) :-
    size(Left, L),
    size(Right, R),
    when(ground(L-R), Size is L+R+1).

% Three stages, joined by streams.
% sf-transform: entry main
main :-
    numlist(1, 5000, Items),
    forall(between(1, 200, _), total(Items, _)).

total(Items, Total) :-
    freeze(Items, tag(Items, Tagged)),
    freeze(Tagged, untag(Tagged, Numbers)),
    freeze(Numbers, sum(Numbers, 0, Total)).

tag([], []).
tag([X|Xs], [item(X)|Ys]) :- freeze(Xs, tag(Xs, Ys)).

untag([], []).
untag([item(X)|Xs], [X|Ys]) :- freeze(Xs, untag(Xs, Ys)).

sum([], Total, Total).
sum([X|Xs], Sum, Total) :-
    when(ground(Sum-X), Next is Sum+X),
    freeze(Xs, sum(Xs, Next, Total)).

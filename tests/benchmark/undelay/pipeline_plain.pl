main :-
    numlist(1, 5000, Items),
    forall(between(1, 200, _), total(Items, _)).

total(Items, Total) :-
    tag(Items, Tagged),
    untag(Tagged, Numbers),
    sum(Numbers, 0, Total).

tag([], []).
tag([X|Xs], [item(X)|Ys]) :- tag(Xs, Ys).

untag([], []).
untag([item(X)|Xs], [X|Ys]) :- untag(Xs, Ys).

sum([], Total, Total).
sum([X|Xs], Sum, Total) :-
    Next is Sum+X,
    sum(Xs, Next, Total).

main :-
    numlist(1, 200, List),
    forall(between(1, 400, _), nrev(List, _)).

nrev(List, Reversed) :- nrev_(List, Reversed).
nrev_([], []).
nrev_([X|Rest], Reversed) :- nrev(Rest, Front), app(Front, [X], Reversed).

app(Front, Back, Whole) :- app_(Front, Back, Whole).
app_([], Back, Back).
app_([X|Front], Back, [X|Whole]) :- app(Front, Back, Whole).

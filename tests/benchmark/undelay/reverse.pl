% Naive reverse, in a form that runs in both directions.
% sf-transform: entry main
main :-
    numlist(1, 200, List),
    forall(between(1, 400, _), nrev(List, _)).

nrev(List, Reversed) :- when((nonvar(List) ; nonvar(Reversed)), nrev_(List, Reversed)).
nrev_([], []).
nrev_([X|Rest], Reversed) :- app(Front, [X], Reversed), nrev(Rest, Front).

app(Front, Back, Whole) :- when((nonvar(Front) ; nonvar(Whole)), app_(Front, Back, Whole)).
app_([], Back, Back).
app_([X|Front], Back, [X|Whole]) :- app(Front, Back, Whole).

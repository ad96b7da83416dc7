% For --emit=when: waits on a delay declaration that when/2 cannot state.

:- meta_predicate(sf_when_bound_further(?, ?, 0)).

%!  sf_when_bound_further(?Term, ?Aliased, :Goal)
%   Runs Goal once a variable of Term is bound, or two of Aliased are unified.
%   ?- sf_when_bound_further(f(X, _), [], write(woken)), X = a.
sf_when_bound_further(Term, Aliased, Goal) :-
    term_variables(Term, Variables),
    term_variables(Aliased, Partners),
    sf_any_bound(Variables, Partners, Condition),
    when(Condition, Goal).

sf_any_bound([], [], nonvar(_)).
sf_any_bound([], [X|Partners], Condition) :-
    sf_any_bound([], Partners, Rest),
    sf_any_alias(Partners, X, Rest, Condition).
sf_any_bound([X|Variables], Partners, (nonvar(X) ; Rest)) :-
    sf_any_bound(Variables, Partners, Rest).

sf_any_alias([], _, Rest, Rest).
sf_any_alias([Y|Partners], X, Rest, (?=(X, Y) ; Condition)) :-
    sf_any_alias(Partners, X, Rest, Condition).

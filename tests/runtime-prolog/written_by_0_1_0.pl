% F(P), written by sf-transform: p_f succeeds where p flounders, and p_sf where
% p succeeds or flounders. 'VAR'(_) stands for an unbound variable.
% Goals: 5 exact, 0 approximate, 0 assumed.

append_sf(Front, _Back, Whole) :-
    evar(Front),
    evar(Whole).
append_sf([], Back, Back).
append_sf([X|Front], Back, [X|Whole]) :-
    append_sf(Front, Back, Whole).

append3_sf(A, B, C, Whole) :-
    append_sf(B, C, Tail),
    append_sf(A, Tail, Whole).

reverse_sf(List, Reversed) :-
    evar(List),
    evar(Reversed).
reverse_sf([], []).
reverse_sf([X|Rest], Reversed) :-
    append_sf(Front, [X], Reversed),
    reverse_sf(Rest, Front).

append_f(Front, _Back, Whole) :-
    evar(Front),
    evar(Whole).
append_f([X|Front], Back, [X|Whole]) :-
    append_f(Front, Back, Whole).

append3_f(A, B, C, Whole) :-
    append_sf(B, C, Tail),
    append_sf(A, Tail, Whole),
    (   append_f(B, C, Tail)
    ;   append_f(A, Tail, Whole)
    ).

reverse_f(List, Reversed) :-
    evar(List),
    evar(Reversed).
reverse_f([X|Rest], Reversed) :-
    append_sf(Front, [X], Reversed),
    reverse_sf(Rest, Front),
    (   append_f(Front, [X], Reversed)
    ;   reverse_f(Rest, Front)
    ).

% Tests on encoded terms.

evar('VAR'(_)).

enonground(Term) :-
    (   eground(Term)
    ->  term_variables(Term, [First|Others]),
        (   eone_var([First|Others])
        ;   true
        )
    ;   true
    ).

eone_var([Free|Others]) :-
    (   evar(Free)
    ;   eone_var(Others)
    ).

enonvar(Term) :-
    (   var(Term)
    ->  true
    ;   \+ evar(Term)
    ).

eground(Term) :-
    (   acyclic_term(Term)
    ->  eall_ground([Term])
    ;   true
    ).

eall_ground([]).
eall_ground([Term|Terms]) :-
    enonvar(Term),
    (   compound(Term),
        arg(1, Term, _)
    ->  Term=..[_|Args],
        eall_ground(Args)
    ;   true
    ),
    eall_ground(Terms).

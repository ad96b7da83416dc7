% Tests on encoded terms. An unbound variable of P is the term 'VAR'(_); a
% free variable stands for any term, since a later goal may still bind it.
%
% These definitions are for plain Prolog, which may come to a test before its
% argument is known. They then succeed, so that no floundering is lost. The
% fair interpreter decides the same tests last, and exactly.

%!  evar(?Term)
%   Term is an unbound variable of P.
%   ?- evar(X).  gives  X = 'VAR'(_).
evar('VAR'(_)).

%!  enonground(?Term)
%   Term holds an unbound variable of P. Where only a free variable can make
%   that so, the last answer leaves it free for a later goal to fill in.
%   ?- enonground(f(a, 'VAR'(_))).  succeeds.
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

%!  enonvar(?Term)
%   ?- enonvar('VAR'(_)).  fails.
enonvar(Term) :-
    (   var(Term)
    ->  true
    ;   \+ evar(Term)
    ).

%!  eground(?Term)
%   ?- eground([a, 'VAR'(_)]).  fails.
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
    ->  Term =.. [_|Args],
        eall_ground(Args)
    ;   true
    ),
    eall_ground(Terms).

%!  elist(?List)
%   List is a complete list.
elist([]).
elist([_|Tail]) :-
    elist(Tail).

%!  edif(?X, ?Y)
%   X and Y are not identical.
edif(X, Y) :-
    X \== Y.

%!  eundecided(?X, ?Y)
%   Once decoded, X and Y may unify and are not identical.
%   ?- eundecided(f('VAR'(_), a), f(b, c)).  fails.
eundecided(X, Y) :-
    X \== Y,
    (   acyclic_term(X-Y)
    ->  ecompatible([X], [Y])
    ;   true
    ).

ecompatible([], []).
ecompatible([X|Xs], [Y|Ys]) :-
    (   ( \+ \+ evar(X) ; \+ \+ evar(Y) ; X == Y )
    ->  true
    ;   X =.. [Name|ArgsX],
        Y =.. [Name|ArgsY],
        ecompatible(ArgsX, ArgsY)
    ),
    ecompatible(Xs, Ys).

%!  eunmatched(?Term, +Pattern)
%   Term is no instance of Pattern.
eunmatched(Term, Pattern) :-
    \+ subsumes_term(Pattern, Term).

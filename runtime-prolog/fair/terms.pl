% Part of fair.pl: encoded terms, and the tests on them.
%
% An unbound variable of P is 'VAR'(Id), and Id, which is never bound, tells it
% from others. A free variable stands for a term that is not known yet. So a
% test may hold of every instance, of none, or of some.

:- dynamic(encoded/2).

%!  use_encoding(+Name)
%   Makes encoded(Term, Id) hold of Name(Id).
use_encoding(Name) :-
    Term =.. [Name, Id],
    retractall(encoded(_, _)),
    assertz(encoded(Term, Id)).

is_encoded(Term) :-
    nonvar(Term),
    encoded(Term, _).

%!  decoded(+Encoded, -Term)//
%   Term has Id in place of each 'VAR'(Id). The list is of those Ids.
decoded(Encoded, Term) -->
    (   { \+ compound(Encoded) }
    ->  { Term = Encoded }
    ;   { encoded(Encoded, Term) }
    ->  [Term]
    ;   { same_shape(Encoded, Args, Term, NewArgs) },
        all_decoded(Args, NewArgs)
    ).

all_decoded([], []) --> [].
all_decoded([Encoded|Rest], [Term|Terms]) -->
    (   { Rest == [] }
    ->  { Terms = [] },
        decoded(Encoded, Term)
    ;   decoded(Encoded, Term),
        all_decoded(Rest, Terms)
    ).

%!  same_shape(+Compound, -Args, -Copy, -FreshArgs)
%   SWI-Prolog's f() has no arguments, and is refused by =../2.
same_shape(Compound, Args, Copy, FreshArgs) :-
    (   arg(1, Compound, _)
    ->  Compound =.. [Name|Args],
        functor(Compound, _, Arity),
        functor(Copy, Name, Arity),
        Copy =.. [_|FreshArgs]
    ;   Args = [],
        Copy = Compound,
        FreshArgs = []
    ).

%!  free_variables_in(+Term, -Variables)
%   The variables of Term, without the Ids.
free_variables_in(Term, Free) :-
    term_variables(Term, All),
    (   All == []
    ->  Free = []
    ;   fair_decode(Term, _, Ids),
        other_variables(All, Ids, Free)
    ).

%!  other_variables(+Term, +Known, -Others)
%   The variables of Term that are not among Known, a list of distinct ones.
other_variables(Term, Known, Others) :-
    term_variables(Known-Term, All),
    append(Known, Others, All).

is_among(Term, [First|Rest]) :-
    (   Term == First
    ->  true
    ;   is_among(Term, Rest)
    ).

shares_variable(Term, Variables) :-
    term_variables(Term, Own),
    other_variables(Own, Variables, Others),
    Own \== Others.

distinct_variables(Terms) :-
    maplist(var, Terms),
    term_variables(Terms, Variables),
    Variables == Terms.

%!  test_passes(+Test)
%   Test holds of every instance.
test_passes(nonvar(X)) :-
    nonvar(X),
    \+ encoded(X, _).
test_passes(ground(X)) :-
    ground(X).
test_passes(list(X)) :-
    is_list(X).
test_passes(different(X, Y)) :-
    X \= Y.

%!  test_fails(+Test)
%   Test holds of no instance.
test_fails(nonvar(X)) :-
    is_encoded(X).
test_fails(ground(X)) :-
    compound(X),
    \+ ground(X),
    fair_decode(X, _, [_|_]).
test_fails(list(X)) :-
    list_end(X, End),
    nonvar(End),
    End \== [].
test_fails(different(X, Y)) :-
    X == Y.
test_fails(nonground(X)) :-
    ground(X).
test_fails(undecided(X, Y)) :-
    (   X == Y
    ->  true
    ;   X \= Y,
        fair_decode(X-Y, PlainX-PlainY, _),
        PlainX \= PlainY
    ).
test_fails(unmatched(X, Pattern)) :-
    subsumes_term(Pattern, X).

list_end(List, End) :-
    (   nonvar(List),
        List = [_|Tail]
    ->  list_end(Tail, End)
    ;   End = List
    ).

%!  sure(+Condition, +Outside, -Reason)
%   A delay condition, which is a list of goals, holds whatever the variables
%   in Outside become, if all others stay unbound. Reason is the part of it
%   that does: all(Reasons), any(Reasons), or a test.
%   ?- sure([or([[evar(X)], [evar(Y)]])], [X], R).
%   gives  R = all([any([all([unbound(Y)])])]).
sure(Goals, Outside, all(Reasons)) :-
    maplist(sure_goal(Outside), Goals, Reasons).

sure_goal(Outside, Goal, Reason) :-
    sure_reason(Goal, Outside, Reason).

sure_reason(note(_), _, all([])).
sure_reason(or(Alternatives), Outside, any([First|Rest])) :-
    sure_alternatives(Alternatives, Outside, [First|Rest]).
sure_reason(match(X, Y, Call), _, all([])) :-
    term_variables(Call, Variables),
    unify_with_occurs_check(X, Y),
    distinct_variables(Variables).
sure_reason(evar(X), Outside, unbound(X)) :-
    (   var(X)
    ->  \+ is_among(X, Outside)
    ;   encoded(X, _)
    ).
sure_reason(test(Test), Outside, Reason) :-
    sure_test(Test, Outside, Reason).

sure_alternatives([], _, []).
sure_alternatives([Goals|Others], Outside, Reasons) :-
    (   sure(Goals, Outside, Reason)
    ->  Reasons = [Reason|Rest]
    ;   Reasons = Rest
    ),
    sure_alternatives(Others, Outside, Rest).

sure_test(nonvar(X), _, all([])) :-
    test_passes(nonvar(X)).
sure_test(ground(X), _, all([])) :-
    ground(X).
sure_test(nonground(X), Outside, nonground([First|Rest])) :-
    other_variables(X, Outside, [First|Rest]).
sure_test(undecided(X, Y), Outside, undecided(X, Y)) :-
    X \== Y,
    fair_decode(X-Y, PlainX-PlainY, _),
    \+ \+ ( PlainX = PlainY,
            distinct_variables(Outside)
          ).
sure_test(different(X, Y), Outside, undecided(X, Y)) :-
    (   X \= Y
    ->  true
    ;   sure_test(undecided(X, Y), Outside, _)
    ).
sure_test(unmatched(X, Pattern), Outside, unmatched(X, Pattern)) :-
    (   X \= Pattern
    ->  true
    ;   \+ subsumes_term(Pattern, X),
        \+ shares_variable(X, Outside)
    ).

%!  unifier_part(+X, +Y, +Outside, -Part)
%   Part is one thing that unifying the decoded X and Y would do to Outside:
%   binds(Variable, Skeleton) or joins(Variable, Other).
unifier_part(X, Y, Outside, Part) :-
    fair_decode(X-Y, PlainX-PlainY, _),
    findall(Found, ( PlainX = PlainY, once(changed_place(Outside, Found)) ), [Place]),
    (   Place = binds(I, Skeleton)
    ->  Part = binds(Variable, Skeleton)
    ;   Place = joins(I, J),
        nth1(J, Outside, Other),
        Part = joins(Variable, Other)
    ),
    nth1(I, Outside, Variable).

changed_place(Values, binds(I, Skeleton)) :-
    nth1(I, Values, Value),
    nonvar(Value),
    (   compound(Value)
    ->  same_shape(Value, _, Skeleton, _)
    ;   Skeleton = Value
    ).
changed_place(Values, joins(I, J)) :-
    nth1(I, Values, Value),
    nth1(J, Values, Other),
    I < J,
    Value == Other.

% The predicates of NU-Prolog 1.6.9 that wait, or that mean something else in
% other systems. When each waits is taken from its manual and its declarations.
% The built-ins that wait only for their inputs have a trait in builtins.pl.
:- module(sf_transform_nu,
          [ append/3, member/2, member/3, memberchk/2, notMember/2, delete/3, length/2, isList/1,
            suffix/2, reverse/2, perm/2, nth0/3, nth0/4, nth1/3, nth1/4, sort/2, keySort/2,
            keysort/2, merge/3, sorted/1, (=..)/2, iota/3, termCompare/3, numberVars/3,
            isAtom/1, isAtomic/1, isConst/1, isInt/1, isFloat/1, isNumber/1, isTerm/1,
            isCompound/1, isCons/1, atomToString/2, intToString/2, mapList/2, mapList/3, mapList/4
          ]).

:- meta_predicate mapList(1, ?), mapList(2, ?, ?), mapList(3, ?, ?, ?).

%!  append(?Front, ?Back, ?Whole)
%   ?- append(Front, [z], Whole).  waits.
:- block append(-, ?, -).
append([], Back, Back).
append([X|Front], Back, [X|Whole]) :- append(Front, Back, Whole).

%!  member(?X, ?List)
%!  member(?X, ?List, ?From)
%   From is the part of List that starts at X.
:- block member(?, -), member(?, -, ?), memberchk(?, -), notMember(?, -).
member(X, [X|_]).
member(X, [_|Rest]) :- member(X, Rest).

member(X, [X|Rest], [X|Rest]).
member(X, [_|Rest], From) :- member(X, Rest, From).

memberchk(X, [Y|Rest]) :- ( X = Y -> true ; memberchk(X, Rest) ).

notMember(_, []).
notMember(X, [Y|Rest]) :- dif(X, Y), notMember(X, Rest).

%!  delete(?X, ?List, ?Others)
%   What other systems call select/3.
:- block delete(?, -, -).
delete(X, [X|Rest], Rest).
delete(X, [Y|Rest], [Y|Others]) :- delete(X, Rest, Others).

%!  length(?List, ?Length)
:- block length(-, -).
length([], 0).
length([_|Rest], Length) :-
    when(( nonvar(Length) ; nonvar(Shorter) ), succ(Shorter, Length)),
    length(Rest, Shorter).

:- block isList(-), suffix(-, ?).
isList([]).
isList([_|Rest]) :- isList(Rest).

suffix(List, List).
suffix([_|Rest], Suffix) :- suffix(Rest, Suffix).

%!  reverse(?List, ?Reversed)
%   It starts from both ends, so either list will do.
reverse(List, Reversed) :- reversed_onto(Reversed, [], List), reversed_onto(List, [], Reversed).

:- block reversed_onto(-, ?, ?).
reversed_onto([], Reversed, Reversed).
reversed_onto([X|Rest], Done, Reversed) :- reversed_onto(Rest, [X|Done], Reversed).

%!  perm(?List, ?Permuted)
perm(List, Permuted) :- permuted_along(List, Permuted, Permuted).

:- block permuted_along(-, ?, -).
permuted_along([], [], []).
permuted_along([X|Rest], Permuted, [_|Spine]) :-
    permuted_along(Rest, Others, Spine),
    delete(X, Permuted, Others).

%!  nth0(?Index, ?List, ?X, ?Others)
%   And nth1/4, which counts from 1, and both without Others.
:- block nth0(-, -, ?), nth0(-, -, ?, -).
nth0(0, [X|_], X).
nth0(Index, [_|Rest], X) :- one_less(Index, Less), nth0(Less, Rest, X).

nth0(0, [X|Others], X, Others).
nth0(Index, [Y|Rest], X, [Y|Others]) :- one_less(Index, Less), nth0(Less, Rest, X, Others).

nth1(Index, List, X) :- one_less(Index, Less), nth0(Less, List, X).
nth1(Index, List, X, Others) :- one_less(Index, Less), nth0(Less, List, X, Others).

:- block one_less(-, -).
one_less(Number, Less) :- succ(Less, Number).

%!  sort(?List, ?Sorted)
%   And keySort/2. Both wait for the end of the list.
sort(List, Sorted) :- sorted_at_end(List, whole, List, Sorted).
keySort(List, Sorted) :- sorted_at_end(List, key, List, Sorted).
keysort(List, Sorted) :- sorted_at_end(List, key, List, Sorted).

:- block sorted_at_end(-, ?, ?, ?).
sorted_at_end([], whole, List, Sorted) :- system:sort(List, Sorted).
sorted_at_end([], key, List, Sorted) :- system:keysort(List, Sorted).
sorted_at_end([_|Rest], By, List, Sorted) :- sorted_at_end(Rest, By, List, Sorted).

:- block merge(-, ?, ?), merge(?, -, ?), sorted(-), ascending(-, ?).
merge([], Ys, Ys).
merge([X|Xs], [], [X|Xs]).
merge([X|Xs], [Y|Ys], Merged) :-
    (   X @< Y
    ->  Merged = [X|More], merge(Xs, [Y|Ys], More)
    ;   X == Y
    ->  Merged = [X|More], merge(Xs, Ys, More)
    ;   Merged = [Y|More], merge([X|Xs], Ys, More)
    ).

sorted([]).
sorted([X|Rest]) :- ascending(Rest, X).

ascending([], _).
ascending([Y|Rest], X) :- X @=< Y, ascending(Rest, Y).

%!  ?Term =.. ?List
%   Without Term, it waits for the name and for the end of the list.
Term =.. List :- built_at_end(Term, List, List).

:- block built_at_end(-, -, ?).
built_at_end(Term, [], [Name|Args]) :-
    when(( nonvar(Term) ; nonvar(Name) ), system:(Term =.. [Name|Args])).
built_at_end(Term, [_|Rest], List) :- built_at_end(Term, Rest, List).

iota(Low, High, X) :- when(ground(Low-High), between(Low, High, X)).

termCompare(Order, X, Y) :- when(?=(X, Y), compare(Order, X, Y)).

numberVars(Term, From, To) :- freeze(From, numbervars(Term, From, To)).

% These wait, while atom/1, integer/1 and their like fail on a variable.
isAtom(X) :- freeze(X, ( atom(X) ; X == [] )).
isAtomic(X) :- freeze(X, atomic(X)).
isConst(X) :- freeze(X, atomic(X)).
isInt(X) :- freeze(X, integer(X)).
isFloat(X) :- freeze(X, float(X)).
isNumber(X) :- freeze(X, number(X)).
isTerm(X) :- freeze(X, compound(X)).
isCompound(X) :- freeze(X, compound(X)).
isCons(X) :- freeze(X, X = [_|_]).

atomToString(Atom, Codes) :- when(( nonvar(Atom) ; ground(Codes) ), atom_codes(Atom, Codes)).
intToString(Number, Codes) :-
    when(( nonvar(Number) ; ground(Codes) ), number_codes(Number, Codes)).

:- block mapList(?, -), mapList(?, -, -), mapList(?, -, -, -).
mapList(_, []).
mapList(Goal, [A|As]) :- call(Goal, A), mapList(Goal, As).

mapList(_, [], []).
mapList(Goal, [A|As], [B|Bs]) :- call(Goal, A, B), mapList(Goal, As, Bs).

mapList(_, [], [], []).
mapList(Goal, [A|As], [B|Bs], [C|Cs]) :- call(Goal, A, B, C), mapList(Goal, As, Bs, Cs).

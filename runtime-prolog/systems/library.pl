% Definitions of common library predicates, which stand in for those of the
% user's system. They are transformed like the user's own, and only those that
% a program uses reach the output. Each has every answer that SWI-Prolog's has.
% Counters use succ/2, which is rated exact here.

:- module(sf_transform_library,
          [ append/2, append/3, prefix/2, member/2, memberchk/2, select/3, select/4,
            selectchk/3, reverse/2, last/2, nextto/3, same_length/2, permutation/2,
            nth0/3, nth1/3, nth0/4, nth1/4, sum_list/2, sumlist/2, max_list/2, min_list/2,
            numlist/3, delete/3, subtract/3, intersection/3, union/3, subset/2,
            pairs_keys_values/3, pairs_keys/2, pairs_values/2, 'C'/3,
            maplist/2, maplist/3, maplist/4, maplist/5, maplist/6, maplist/7,
            foldl/4, foldl/5, foldl/6, include/3, exclude/3, partition/4, convlist/3,
            map_list_to_pairs/3, predsort/3, apply/2, call_dcg/3, foreach/2, call_cleanup/2,
            setup_call_cleanup/3, on_exception/3, catch_with_backtrace/3, partition/5,
            scanl/4, scanl/5, scanlist/4, scanlist/5, scanlist/6, cumlist/4, some/2, some/3,
            somechk/2, somechk/3, map_product/4, max_member/3, min_member/3,
            setup_call_catcher_cleanup/4, call_cleanup/3, lazy_list/2, lazy_list/3,
            lazy_findall/3, lazy_findall/4, lazy_list_materialize/1, lazy_list_length/2,
            stream_to_lazy_list/2, phrase_from_stream/2, phrase_from_file/2, phrase_from_file/3
          ]).

:- meta_predicate
    maplist(1, ?), maplist(2, ?, ?), maplist(3, ?, ?, ?), maplist(4, ?, ?, ?, ?),
    maplist(5, ?, ?, ?, ?, ?), maplist(6, ?, ?, ?, ?, ?, ?),
    foldl(3, ?, ?, ?), foldl(4, ?, ?, ?, ?), foldl(5, ?, ?, ?, ?, ?),
    include(1, ?, ?), exclude(1, ?, ?), partition(1, ?, ?, ?), convlist(2, ?, ?),
    map_list_to_pairs(2, ?, ?),
    predsort(3, ?, ?), apply(:, ?), call_dcg(//, ?, ?), foreach(0, 0), call_cleanup(0, 0),
    setup_call_cleanup(0, 0, 0), on_exception(?, 0, 0), catch_with_backtrace(0, ?, 0),
    partition(2, ?, ?, ?, ?), scanl(3, ?, ?, ?), scanl(4, ?, ?, ?, ?), scanlist(3, ?, ?, ?),
    scanlist(4, ?, ?, ?, ?), scanlist(5, ?, ?, ?, ?, ?), cumlist(3, ?, ?, ?), some(1, ?),
    some(2, ?, ?), somechk(1, ?), somechk(2, ?, ?), map_product(3, ?, ?, ?),
    max_member(2, ?, ?), min_member(2, ?, ?), setup_call_catcher_cleanup(0, 0, ?, 0),
    call_cleanup(0, ?, 0), lazy_list(2, ?), lazy_list(3, ?, ?), lazy_findall(?, 0, ?),
    lazy_findall(?, ?, 0, ?), phrase_from_stream(//, ?), phrase_from_file(//, ?),
    phrase_from_file(//, ?, ?).

%!  append(?Front, ?Back, ?Whole)
%   ?- append([a], [b], Whole).
append([], Back, Back).
append([X|Front], Back, [X|Whole]) :- append(Front, Back, Whole).

%!  append(?Lists, ?Whole)
append(Lists, Whole) :- must_be(list, Lists), all_appended(Lists, Whole).

all_appended([], []).
all_appended([List|Lists], Whole) :- append(List, Rest, Whole), all_appended(Lists, Rest).

%!  prefix(?Front, ?Whole)
prefix(Front, Whole) :- append(Front, _, Whole).

%!  member(?X, ?List)
%!  memberchk(?X, ?List)
%   ?- member(X, [a, b]).
member(X, [X|_]).
member(X, [_|Rest]) :- member(X, Rest).

memberchk(X, List) :- once(member(X, List)).

%!  select(?X, ?List, ?Others)
%!  selectchk(?X, ?List, ?Others)
%!  select(?Old, ?OldList, ?New, ?NewList)
%   ?- select(b, [a, b, c], Others).
select(X, [X|Rest], Rest).
select(X, [Y|Rest], [Y|Others]) :- select(X, Rest, Others).

selectchk(X, List, Others) :- once(select(X, List, Others)).

select(Old, [Old|Rest], New, [New|Rest]).
select(Old, [X|OldRest], New, [X|NewRest]) :- select(Old, OldRest, New, NewRest).

%!  reverse(?List, ?Reversed)
reverse(List, Reversed) :- same_length(List, Reversed), reversed_onto(List, [], Reversed).

reversed_onto([], Reversed, Reversed).
reversed_onto([X|Rest], Done, Reversed) :- reversed_onto(Rest, [X|Done], Reversed).

%!  last(?List, ?Last)
last([Last], Last).
last([_|Rest], Last) :- last(Rest, Last).

%!  nextto(?X, ?Y, ?List)
nextto(X, Y, List) :- append(_, [X, Y|_], List).

%!  same_length(?Xs, ?Ys)
same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

%!  permutation(?List, ?Permuted)
permutation(List, Permuted) :- same_length(List, Permuted), picked_from(Permuted, List).

picked_from([], []).
picked_from([X|Picked], List) :- select(X, List, Others), picked_from(Picked, Others).

%!  nth0(?Index, ?List, ?X, ?Others)
%   And nth1/4, which counts from 1, and both without Others.
%   ?- nth1(2, [a, b], X).
nth0(Index, List, X) :- counted_at(List, 0, Index, X, _).
nth1(Index, List, X) :- counted_at(List, 1, Index, X, _).
nth0(Index, List, X, Others) :- counted_at(List, 0, Index, X, Others).
nth1(Index, List, X, Others) :- counted_at(List, 1, Index, X, Others).

counted_at([X|Others], Index, Index, X, Others).
counted_at([Y|Rest], Here, Index, X, [Y|Others]) :-
    succ(Here, Next),
    counted_at(Rest, Next, Index, X, Others).

%!  sum_list(+Numbers, ?Sum)
%   And sumlist/2, max_list/2 and min_list/2.
sum_list(Numbers, Sum) :- summed_onto(Numbers, 0, Sum).
sumlist(Numbers, Sum) :- summed_onto(Numbers, 0, Sum).

summed_onto([], Sum, Sum).
summed_onto([X|Rest], Before, Sum) :- After is Before+X, summed_onto(Rest, After, Sum).

max_list([Max], Max).
max_list([X, Y|Rest], Max) :- Larger is max(X, Y), max_list([Larger|Rest], Max).

min_list([Min], Min).
min_list([X, Y|Rest], Min) :- Smaller is min(X, Y), min_list([Smaller|Rest], Min).

%!  numlist(+Low, +High, ?Numbers)
numlist(Low, High, [Low]) :- Low =:= High.
numlist(Low, High, [Low|Rest]) :- Low < High, Next is Low+1, numlist(Next, High, Rest).

%!  delete(+List, @X, ?Kept)
%   And the operations on sets as lists.
delete([], _, []).
delete([Y|Rest], X, Kept) :-
    (   Y \= X
    ->  Kept = [Y|More]
    ;   Kept = More
    ),
    delete(Rest, X, More).

subtract(Set, Unwanted, Kept) :- split_by(Set, Unwanted, _, Kept).
intersection(Set, Other, Common) :- split_by(Set, Other, Common, _).
union(Set, Other, Union) :- split_by(Set, Other, _, New), append(New, Other, Union).

subset([], _).
subset([X|Rest], Set) :- memberchk(X, Set), subset(Rest, Set).

split_by([], _, [], []).
split_by([X|Rest], Other, Inside, Outside) :-
    (   member(X, Other)
    ->  Inside = [X|MoreInside], Outside = MoreOutside
    ;   Inside = MoreInside, Outside = [X|MoreOutside]
    ),
    split_by(Rest, Other, MoreInside, MoreOutside).

%!  pairs_keys_values(?Pairs, ?Keys, ?Values)
pairs_keys_values([], [], []).
pairs_keys_values([Key-Value|Pairs], [Key|Keys], [Value|Values]) :-
    pairs_keys_values(Pairs, Keys, Values).

pairs_keys(Pairs, Keys) :- pairs_keys_values(Pairs, Keys, _).
pairs_values(Pairs, Values) :- pairs_keys_values(Pairs, _, Values).

%!  'C'(?Before, ?Terminal, ?After)
'C'([Terminal|After], Terminal, After).

%!  maplist(:Goal, ?As, ...)
%   ?- maplist(succ, [1, 2], Bs).
maplist(_, []).
maplist(Goal, [A|As]) :- call(Goal, A), maplist(Goal, As).

maplist(_, [], []).
maplist(Goal, [A|As], [B|Bs]) :- call(Goal, A, B), maplist(Goal, As, Bs).

maplist(_, [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs]) :- call(Goal, A, B, C), maplist(Goal, As, Bs, Cs).

maplist(_, [], [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds]) :-
    call(Goal, A, B, C, D),
    maplist(Goal, As, Bs, Cs, Ds).

maplist(_, [], [], [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es]) :-
    call(Goal, A, B, C, D, E),
    maplist(Goal, As, Bs, Cs, Ds, Es).

maplist(_, [], [], [], [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs]) :-
    call(Goal, A, B, C, D, E, F),
    maplist(Goal, As, Bs, Cs, Ds, Es, Fs).

%!  foldl(:Goal, ?As, ..., ?Start, ?End)
%   ?- foldl(plus, [1, 2], 0, Sum).
foldl(_, [], End, End).
foldl(Goal, [A|As], Start, End) :- call(Goal, A, Start, Next), foldl(Goal, As, Next, End).

foldl(_, [], [], End, End).
foldl(Goal, [A|As], [B|Bs], Start, End) :-
    call(Goal, A, B, Start, Next),
    foldl(Goal, As, Bs, Next, End).

foldl(_, [], [], [], End, End).
foldl(Goal, [A|As], [B|Bs], [C|Cs], Start, End) :-
    call(Goal, A, B, C, Start, Next),
    foldl(Goal, As, Bs, Cs, Next, End).

scanlist(Goal, As, Start, End) :- foldl(Goal, As, Start, End).
scanlist(Goal, As, Bs, Start, End) :- foldl(Goal, As, Bs, Start, End).
scanlist(Goal, As, Bs, Cs, Start, End) :- foldl(Goal, As, Bs, Cs, Start, End).

%!  scanl(:Goal, ?As, ..., ?Start, ?Values)
%   And SICStus's cumlist/4, whose Values do not begin with Start.
%   ?- scanl(plus, [1, 2], 0, Values).
scanl(Goal, As, Start, [Start|Values]) :- cumlist(Goal, As, Start, Values).

scanl(_, [], [], End, [End]).
scanl(Goal, [A|As], [B|Bs], Start, [Start|Values]) :-
    call(Goal, A, B, Start, Next),
    scanl(Goal, As, Bs, Next, Values).

cumlist(_, [], _, []).
cumlist(Goal, [A|As], Start, [Next|Values]) :-
    call(Goal, A, Start, Next),
    cumlist(Goal, As, Next, Values).

%!  some(:Test, ?As, ...)
%   ?- some(atom, [1, a]).
some(Test, As) :- member(A, As), call(Test, A).

some(Test, [A|_], [B|_]) :- call(Test, A, B).
some(Test, [_|As], [_|Bs]) :- some(Test, As, Bs).

somechk(Test, As) :- once(some(Test, As)).
somechk(Test, As, Bs) :- once(some(Test, As, Bs)).

%!  map_product(:Goal, ?As, ?Bs, ?Results)
map_product(_, [], _, []).
map_product(Goal, [A|As], Bs, Results) :-
    maplist(call(Goal, A), Bs, Row),
    append(Row, Rest, Results),
    map_product(Goal, As, Bs, Rest).

%!  max_member(:AtMost, ?Max, +List)
%   And min_member/3.
max_member(_, Max, [Max]).
max_member(AtMost, Max, [Best, X|Rest]) :-
    (   call(AtMost, X, Best)
    ->  max_member(AtMost, Max, [Best|Rest])
    ;   max_member(AtMost, Max, [X|Rest])
    ).

min_member(_, Min, [Min]).
min_member(AtMost, Min, [Best, X|Rest]) :-
    (   call(AtMost, Best, X)
    ->  min_member(AtMost, Min, [Best|Rest])
    ;   min_member(AtMost, Min, [X|Rest])
    ).

%!  partition(:Place, ?List, ?Less, ?Equal, ?Greater)
partition(_, [], [], [], []).
partition(Place, [X|Rest], Less, Equal, Greater) :-
    call(Place, X, Order),
    (   Order = (<), Less = [X|Others], partition(Place, Rest, Others, Equal, Greater)
    ;   Order = (=), Equal = [X|Others], partition(Place, Rest, Less, Others, Greater)
    ;   Order = (>), Greater = [X|Others], partition(Place, Rest, Less, Equal, Others)
    ).

%!  partition(:Test, ?List, ?Included, ?Excluded)
%   And include/3, exclude/3 and convlist/3.
%   ?- include(atom, [a, 1], Included).
partition(_, [], [], []).
partition(Test, [X|Rest], Included, Excluded) :-
    (   call(Test, X)
    ->  Included = [X|MoreIncluded], Excluded = MoreExcluded
    ;   Included = MoreIncluded, Excluded = [X|MoreExcluded]
    ),
    partition(Test, Rest, MoreIncluded, MoreExcluded).

include(Test, List, Included) :- partition(Test, List, Included, _).
exclude(Test, List, Excluded) :- partition(Test, List, _, Excluded).

convlist(_, [], []).
convlist(Goal, [A|As], Converted) :-
    (   call(Goal, A, B)
    ->  Converted = [B|Bs]
    ;   Converted = Bs
    ),
    convlist(Goal, As, Bs).

%!  map_list_to_pairs(:Goal, ?Values, ?Pairs)
map_list_to_pairs(Goal, Values, Pairs) :-
    maplist(Goal, Values, Keys),
    pairs_keys_values(Pairs, Keys, Values).

%!  lazy_list(:Next, ?List)
%   And the rest of library(lazy_lists) and library(pure_input). A call waits at
%   the end of a lazy list, until that has been read.
%   ?- lazy_findall(X, member(X, [a, b]), [First|_]).  leaves a call waiting.
:- block lazy_list(?, -), lazy_list(?, ?, -), lazy_tail(-), stream_to_lazy_list(?, -).
lazy_list(Next, List) :-
    once(call(Next, Slice, Tail)),
    List = Slice,
    ( Tail = [] ; lazy_list(Next, Tail) ).

lazy_list(Next, State, List) :-
    (   call(Next, State, Later, X)
    ->  List = [X|Tail], lazy_list(Next, Later, Tail)
    ;   List = []
    ).

lazy_findall(Template, Goal, List) :- findall(Template, Goal, _), lazy_tail(List).
lazy_findall(_, Template, Goal, List) :- lazy_findall(Template, Goal, List).

lazy_tail([]).
lazy_tail([_|Tail]) :- lazy_tail(Tail).

lazy_list_materialize(List) :- once(same_length(List, _)).
lazy_list_length(List, Length) :- once(length(List, Length)).

stream_to_lazy_list(Stream, []) :- at_end_of_stream(Stream).
stream_to_lazy_list(Stream, [Code|Codes]) :-
    get_code(Stream, Code),
    stream_to_lazy_list(Stream, Codes).

phrase_from_stream(Body, Stream) :- stream_to_lazy_list(Stream, Codes), phrase(Body, Codes).
phrase_from_file(Body, File) :- phrase_from_file(Body, File, []).
phrase_from_file(Body, File, Options) :-
    open(File, read, Stream, Options),
    phrase_from_stream(Body, Stream).

% The rest stand in only as far as floundering goes: they say which goals may
% run, and leave the results open.

predsort(Compare, _, Sorted) :- findall(_, call(Compare, _, _, _), Sorted).

foreach(Generator, Goal) :- findall(Generator, Generator, _), findall(_, Goal, _).

apply(Goal, []) :- call(Goal).
apply(Goal, [A]) :- call(Goal, A).
apply(Goal, [A, B]) :- call(Goal, A, B).
apply(_, [_, _, _|_]) :- call(_).

call_dcg(Body, Before, After) :- phrase(Body, Before, After).

% Cleanup also runs if Goal fails, and its bindings are then lost.
call_cleanup(Goal, Cleanup) :- ignore(\+ Cleanup), call(Goal), ignore(Cleanup).
setup_call_cleanup(Setup, Goal, Cleanup) :- once(Setup), call_cleanup(Goal, Cleanup).
call_cleanup(Goal, Catcher, Cleanup) :- setup_call_catcher_cleanup(true, Goal, Catcher, Cleanup).
setup_call_catcher_cleanup(Setup, Goal, _, Cleanup) :- setup_call_cleanup(Setup, Goal, Cleanup).

on_exception(Catcher, Goal, Recovery) :- catch(Goal, Catcher, Recovery).
catch_with_backtrace(Goal, Catcher, Recovery) :- catch(Goal, Catcher, Recovery).

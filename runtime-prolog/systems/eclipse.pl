% The predicates of ECLiPSe that wait, or that mean something else in other
% systems. The facts are from its kernel and its libraries lists and listut.
:- module(sf_transform_eclipse,
          [append/2, delete/3, subset/2, last/2, checklist/2, arg/3]).

:- meta_predicate checklist(1, ?).

%!  append(?Lists, ?Whole)
%   ?- append(Lists, [a]).  waits.
:- block append(-, ?).
append([], []).
append([List|Lists], Whole) :- append(List, Rest, Whole), append(Lists, Rest).

%!  delete(?X, ?List, ?Others)
%   What other systems call select/3. The library listut has theirs instead.
delete(X, List, Others) :- select(X, List, Others).
delete(List, X, Kept) :- is_list(List), system:delete(List, X, Kept).

%!  subset(?Some, ?List)
%   Some keeps the order of List, and so can be generated.
subset([], []).
subset([X|Some], [X|Rest]) :- subset(Some, Rest).
subset(Some, [_|Rest]) :- subset(Some, Rest).

%!  last(?Last, ?List)
%   That is listut's order. The compatibility libraries have the other.
last(X, Y) :- once(( system:last(Y, X) ; system:last(X, Y) )).

checklist(Goal, List) :- maplist(Goal, List).

%!  arg(+Position, +Term, ?Arg)
%   Position may be a path.
arg(Position, Term, Arg) :- system:arg(Position, Term, Arg).
arg([Last], Term, Arg) :- system:arg(Last, Term, Arg).
arg([First, Next|Path], Term, Arg) :- system:arg(First, Term, Part), arg([Next|Path], Part, Arg).

% Stands in for library(reif), whether or not that is installed. A reified test
% has one more argument, which it binds to true or false. Where it cannot tell
% yet, it tries both, and leaves a dif/2 waiting in the second answer.
:- module(sf_transform_reif,
          [ if_/3, cond_t/3, (=)/3, dif/3, (',')/3, (;)/3, memberd_t/3, tmember/2, tmember_t/3,
            tfilter/3, tpartition/4
          ]).

:- meta_predicate
    if_(1, 0, 0), cond_t(1, 0, ?), ','(1, 1, ?), ;(1, 1, ?), tmember(2, ?), tmember_t(2, ?, ?),
    tfilter(2, ?, ?), tpartition(2, ?, ?, ?).

%!  if_(:Test, :Then, :Else)
%   ?- if_(X = a, Y = 1, Y = 2).  gives  X = a, Y = 1  and  dif(X, a), Y = 2.
if_(Test, Then, Else) :-
    call(Test, Truth),
    (   Truth = true, call(Then)
    ;   Truth = false, call(Else)
    ).

cond_t(Test, Then, Truth) :- if_(Test, ( Then, Truth = true ), Truth = false).

=(X, X, true).
=(X, Y, false) :- dif(X, Y).

dif(X, X, false).
dif(X, Y, true) :- dif(X, Y).

','(Left, Right, Truth) :- if_(Left, call(Right, Truth), Truth = false).

;(Left, Right, Truth) :- if_(Left, Truth = true, call(Right, Truth)).

%!  tmember_t(:Test, ?List, ?Truth)
%   ?- memberd_t(b, [a, b], Truth).  gives  Truth = true.
tmember_t(_, [], false).
tmember_t(Test, [X|Rest], Truth) :- if_(call(Test, X), Truth = true, tmember_t(Test, Rest, Truth)).

tmember(Test, List) :- tmember_t(Test, List, true).

memberd_t(X, List, Truth) :- tmember_t(=(X), List, Truth).

%!  tpartition(:Test, ?List, ?Passing, ?Failing)
%   ?- tfilter(=(a), [a, b], Passing).  gives  Passing = [a].
tpartition(_, [], [], []).
tpartition(Test, [X|Rest], Passing, Failing) :-
    if_(call(Test, X),
        ( Passing = [X|MorePassing], Failing = MoreFailing ),
        ( Passing = MorePassing, Failing = [X|MoreFailing] )),
    tpartition(Test, Rest, MorePassing, MoreFailing).

tfilter(Test, List, Passing) :- tpartition(Test, List, Passing, _).

% Built-ins under tabling. Tabled execution goes from left to right, so it may
% come to a built-in before the goal that binds its arguments. atom(X) would
% then fail and lose an answer, and X > 0 would end the query with an error.
%
% Two predicates follow for the built-ins that the program uses. eready/1 holds
% if a call can run, and emust_be_ground/2 gives the arguments that are ground
% in any call that succeeds. eother_answer/2 is that of systems.pl, or fails.

%!  eguarded(+Goal)
%   Goal succeeds, or may yet succeed once it is bound further.
%   ?- eguarded(X > 0).  succeeds.
%   ?- eguarded('VAR'(_) > 0).  fails.
eguarded(atomic_list_concat(Parts, Separator, Text)) :-
    % It splits any text, but joins only to an atom.
    ( string(Text) ; number(Text) ),
    !,
    atom_string(Atom, Text),
    eguarded(atomic_list_concat(Parts, Separator, Atom)).
eguarded(Goal) :-
    emust_be_ground(Goal, Args),
    eground(Args),
    (   eready(Goal)
    ->  (   catch(Goal, error(Error, Context), eraised(Error, Context))
        ;   eother_answer(Goal, Other),
            Goal = Other
        )
    ;   true
    ).

% A call that raises any other error has no answers.
eraised(instantiation_error, _).
eraised(resource_error(Resource), Context) :-
    throw(error(resource_error(Resource), Context)).

%!  emay_be_list(?Term)
%   Stands in for elist/1, whose answers for a free variable would fill a table
%   without end.
%   ?- emay_be_list([a|_]).  succeeds once.
emay_be_list(Term) :-
    (   var(Term)
    ->  true
    ;   Term = [_|Tail]
    ->  emay_be_list(Tail)
    ;   Term == []
    ).

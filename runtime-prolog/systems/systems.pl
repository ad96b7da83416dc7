% Where Prolog systems disagree on a kept built-in. A program that may be meant
% for another system than the one that runs it gets these answers too.

%!  eother_answer(+Goal, -Answer)
%   Another system may give Answer, which this one does not, if Goal unifies
%   with it. Goal is ready to run.
%   ?- eother_answer(X is 4/2, A).  gives  A = (2.0 is 4/2)  in SWI-Prolog.
eother_answer(atom(X), atom([])) :-
    X == [],
    \+ atom(X).
eother_answer(callable(X), callable([])) :-
    X == [],
    \+ callable(X).
eother_answer(functor(Term, Name, _), functor([_|_], Other, 2)) :-
    eother_list_name(Other),
    \+ Term-Name \= [_|_]-Other.
eother_answer(Term =.. List, [Head|Tail] =.. [Other, Head, Tail]) :-
    eother_list_name(Other),
    \+ Term-List \= [_|_]-[Other, _, _].
eother_answer(_ is Expression, Other is Expression) :-
    eas_in_sicstus(Expression, Rewritten),
    Rewritten \== Expression,
    catch(Other is Rewritten, error(_, _), fail),
    \+ catch(Other is Expression, error(_, _), fail).
eother_answer(Goal, Other) :-
    enil_answer(Goal, Other).

%!  enil_answer(+Goal, -Answer)
%   Only SWI-Prolog tells the atom '[]' from the empty list. Elsewhere a built-in
%   on atoms has Answer too, in which [] is that atom.
%   ?- enil_answer(atom_length([], N), A).  gives  A = atom_length([], 2).
enil_answer(Goal, Answer) :-
    Goal =.. [Name|Args],
    memberchk(Name, [atom_codes, atom_chars, atom_length, name, atom_concat, sub_atom,
                     atomic_list_concat, upcase_atom, downcase_atom]),
    atom_codes(Atom, [0'[, 0']]),
    Atom \== [],
    copy_term(Args, Copies),
    maplist(emay_be_atom(Atom), Copies, Tried),
    Call =.. [Name|Tried],
    catch(Call, error(_, _), fail),
    maplist(enil_for(Atom), Tried, Values),
    Values \== Tried,
    Answer =.. [Name|Values].

emay_be_atom(_, Term, Term).
emay_be_atom(Atom, Term, Atom) :-
    Term == [].

enil_for(Atom, Term, Value) :-
    (   Term == Atom
    ->  Value = []
    ;   Value = Term
    ).

eother_list_name(Other) :-
    functor([_|_], Own, _),
    (   Own == '[|]'
    ->  atom_codes(Other, [0'.])
    ;   Other = '[|]'
    ).

%   There / and ** always give floats, and integer/1 does not round.
eas_in_sicstus(Expression, Rewritten) :-
    (   compound(Expression),
        Expression =.. [Name|Operands]
    ->  maplist(eas_in_sicstus, Operands, New),
        (   New = [X, Y],
            ( Name == (/) ; Name == (**) )
        ->  Rewritten =.. [Name, float(X), Y]
        ;   Name == integer
        ->  Rewritten =.. [truncate|New]
        ;   Rewritten =.. [Name|New]
        )
    ;   Rewritten = Expression
    ).

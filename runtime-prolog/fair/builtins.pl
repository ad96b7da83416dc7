% Part of fair.pl: the built-ins that builtins.pl lists as kept. No other
% built-in of the program is ever called.

%   kept(Goal, Ready, Holds): Goal can run once all the tests in some list of
%   Ready pass, and the tests in Holds pass once it has succeeded.
:- dynamic(kept/3).
%   The rest of the table, as facts that can be looked up by a goal or a function.
:- dynamic(arithmetic/2).
:- dynamic(takes_any_text/1).
:- dynamic(varying/1).

%   The program may be meant for another system than this one.
:- dynamic(any_system/0).

index_builtins :-
    retractall(any_system),
    (   current_prolog_flag(dialect, swi)
    ->  true
    ;   assertz(any_system)
    ),
    (   kept(_, _, _)
    ->  true
    ;   forall(( builtins(kept(Modes), Entries), member(Entry, Entries) ),
               index_builtin(Entry, Modes)),
        forall(( trait(evaluates, Names), listed_term(Names, Goal), kept(Goal, [Tests], _) ),
               ( maplist(arg(1), Tests, Expressions), assertz(arithmetic(Goal, Expressions)) )),
        forall(( trait(takes_any_text, Names), listed_term(Names, Goal) ),
               assertz(takes_any_text(Goal))),
        forall(( names(varying_functions, Names), listed_term(Names, Function) ),
               assertz(varying(Function)))
    ).

listed_term(Indicators, Term) :-
    member(Name/Arity, Indicators),
    functor(Term, Name, Arity).

index_builtin(Entry, Modes) :-
    (   Entry = Head-_
    ->  true
    ;   Head = Entry
    ),
    same_shape(Head, Marks, Goal, Args),
    maplist(marked_tests(Args), Modes, Ready),
    marked_tests(Args, Marks, Holds),
    assertz(kept(Goal, Ready, Holds)).

marked_tests([], [], []).
marked_tests([Arg|Args], [Mark|Marks], Tests) :-
    (   nonvar(Mark),
        memberchk(Mark-Test, [g-ground(Arg), n-nonvar(Arg), l-list(Arg)])
    ->  Tests = [Test|Rest]
    ;   Tests = Rest
    ),
    marked_tests(Args, Marks, Rest).

%!  builtin_step(+Goal, -Step)
%   Step is as for step/3. It fails where Goal could only fail or raise, as it
%   does on an encoded variable.
builtin_step(on_this_system(Goal), Step) :-
    !,
    catch(ready_step(Goal, Step), error(Error, _), error_step(Error, Goal, Step)).
builtin_step(Goal, Step) :-
    kept(Goal, Ready, Holds),
    \+ some_test_fails(Holds),
    (   \+ some_tests_pass(Ready)
    ->  Step = waiting(none)
    ;   \+ ground(Goal),
        takes_any_text(Goal)
    ->  Step = waiting(text)
    ;   any_system,
        eother_answer(Goal, Other)
    ->  Step = goals([or([[builtin(on_this_system(Goal))], [unify(Goal, Other)]])])
    ;   builtin_step(on_this_system(Goal), Step)
    ).

some_test_fails([Test|Tests]) :-
    (   test_fails(Test)
    ->  true
    ;   some_test_fails(Tests)
    ).

some_tests_pass([Tests|Others]) :-
    (   all_tests_pass(Tests)
    ->  true
    ;   some_tests_pass(Others)
    ).

all_tests_pass([]).
all_tests_pass([Test|Tests]) :-
    test_passes(Test),
    all_tests_pass(Tests).

ready_step(Goal, Step) :-
    (   arithmetic(Goal, Expressions)
    ->  (   all_reliable(Expressions)
        ->  call(Goal),
            Step = done
        ;   Step = goals([unknown(Goal)])
        )
    ;   Goal = between(Low, High, X)
    ->  between_step(Low, High, X, Step)
    ;   spelled_out(Goal, Goals)
    ->  Step = goals(Goals)
    ;   findall(Goal, Goal, Solutions),
        maplist(solution_goals(Goal), Solutions, Alternatives),
        Step = goals([or(Alternatives)])
    ).

solution_goals(Goal, Solution, [unify(Goal, Solution)]).

%   P would raise these errors too, and reach no answer. Others may be due to
%   the engine, and GNU Prolog is stricter about text than other systems are.
error_step(Error, Goal, goals([unknown(Goal)])) :-
    \+ certain_error(Error, Goal).

certain_error(evaluation_error(_), _).
certain_error(type_error(Type, Culprit), Goal) :-
    (   Type == evaluable
    ->  Culprit = Name/0,
        \+ memberchk(Name, [inf, infinite, max_tagged_integer, min_tagged_integer,
                            max_integer, min_integer])
    ;   arithmetic(Goal, _)
    ->  true
    ;   current_prolog_flag(dialect, swi)
    ).
certain_error(domain_error(_, _), _).
certain_error(syntax_error(_), _).

%!  all_reliable(+Expressions)
%   Each has one value, and this engine will find it.
all_reliable([]).
all_reliable([Expression|Expressions]) :-
    (   number(Expression)
    ->  Expression =:= Expression           % NaN is neither less nor greater
    ;   Expression \== nan,
        \+ varying(Expression),
        (   compound(Expression)
        ->  same_shape(Expression, Operands, _, _),
            all_reliable(Operands),
            \+ beyond_engine(Expression)
        ;   true
        )
    ),
    all_reliable(Expressions).

:- if(current_prolog_flag(bounded, true)).

%   Integers wrap around in silence here, and 4/2 and 2**2 are floats.
beyond_engine(Expression) :-
    Expression =.. [Operator, Left, Right],
    X is Left,
    Y is Right,
    integer(X),
    integer(Y),
    (   Operator == (/)
    ->  X mod Y =:= 0
    ;   Operator == (**)
    ->  true
    ;   memberchk(Operator-Estimate,
                  [ (+)-(float(X) + Y), (-)-(float(X) - Y), (*)-(float(X) * Y),
                    (^)-(float(X) ** Y), (<<)-(X * 2.0 ** Y)
                  ]),
        current_prolog_flag(max_integer, Largest),
        abs(Estimate) >= float(Largest)
    ).

:- else.

beyond_engine(_) :-
    fail.

:- endif.

%   One choice for each number, since there may be no end to them.
between_step(Low, High, X, Step) :-
    integer(Low),
    (   integer(High)
    ->  Low =< High
    ;   memberchk(High, [inf, infinite])
    ),
    (   nonvar(X)
    ->  integer(X),
        X >= Low,
        \+ ( integer(High), X > High ),
        Step = done
    ;   Low == High
    ->  X = Low,
        Step = done
    ;   Next is Low + 1,
        Step = waiting(bodies([[unify(X, Low)], [builtin(between(Next, High, X))]]))
    ).

%!  spelled_out(+Goal, -Goals)
%   Goals do the work of a ready built-in that GNU Prolog lacks or takes in fewer
%   modes, or that could make a cyclic term.
spelled_out(Term =.. List, [unify(Term-List, Whole-Parts)]) :-
    (   nonvar(Term)
    ->  Whole = Term
    ;   Parts = List
    ),
    Whole =.. Parts.
spelled_out(compound_name_arguments(Term, Name, Args), [unify(Term-Name-Args, Whole-Top-Parts)]) :-
    (   nonvar(Term)
    ->  Whole = Term
    ;   Top-Parts = Name-Args
    ),
    compound_name_arguments(Whole, Top, Parts).
%   It splits any text, but joins only to an atom.
spelled_out(atomic_list_concat(Parts, Separator, Text),
            [builtin(atomic_list_concat(Parts, Separator, Atom))]) :-
    atomic(Text),
    \+ atom(Text),
    atom_string(Atom, Text).
spelled_out(plus(X, Y, Sum), Goals) :-
    \+ ( member(Arg, [X, Y, Sum]), nonvar(Arg), \+ number(Arg) ),
    (   var(X)
    ->  Goals = [builtin(X is Sum - Y)]
    ;   var(Y)
    ->  Goals = [builtin(Y is Sum - X)]
    ;   Goals = [builtin(Sum is X + Y)]
    ).
spelled_out(arg(N, Term, Arg), [or(Alternatives)]) :-
    compound(Term),
    (   var(N)
    ->  same_shape(Term, Args, _, _),
        numbered_arguments(Args, 1, N, Arg, Alternatives)
    ;   arg(N, Term, Found)
    ->  Alternatives = [[unify(Arg, Found)]]
    ;   Alternatives = []
    ).

numbered_arguments([], _, _, _, []).
numbered_arguments([Found|Args], I, N, Arg, [[unify(N-Arg, I-Found)]|Alternatives]) :-
    Next is I + 1,
    numbered_arguments(Args, Next, N, Arg, Alternatives).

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
    any_system,
    findall(Answer, enil_answer(Goal, Answer), Answers),
    Answers \== [],
    !,
    maplist(solution_goals(Goal), Answers, Others),
    Step = goals([or([[builtin(as_it_is(Goal))]|Others])]).
builtin_step(on_this_system(Goal), Step) :-
    !,
    builtin_step(as_it_is(Goal), Step).
builtin_step(as_it_is(Goal), Step) :-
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
    ;   beyond_engine(Goal)
    ->  Step = goals([unknown(Goal)])
    ;   findall(Goal, Goal, Solutions),
        maplist(solution_goals(Goal), Solutions, Alternatives),
        Step = goals([or(Alternatives)])
    ).

solution_goals(Goal, Solution, [unify(Goal, Solution)]).

%   A goal that raises an error has no answer. But the error may be due to the
%   engine, or to a system that the program is not meant for.
error_step(Error, Goal, goals([unknown(Goal)])) :-
    \+ certain_error(Error, Goal).

certain_error(evaluation_error(Kind), Goal) :-
    (   any_system
    ->  Kind == zero_divisor,
        \+ holds_float(Goal)                % ECLiPSe has infinities
    ;   true
    ).
certain_error(type_error(evaluable, Name/0), _) :-
    \+ memberchk(Name, [inf, infinite, nan, epsilon, max_tagged_integer, min_tagged_integer,
                        max_integer, min_integer, maxint, minint, realtime, random_float]).
certain_error(type_error(Type, _), Goal) :-
    Type \== evaluable,
    current_prolog_flag(dialect, swi),
    \+ ( any_system, holds_float(Goal) ).   % older systems take 2.0 for 2
certain_error(domain_error(_, _), _) :-
    current_prolog_flag(dialect, swi).
certain_error(syntax_error(_), _) :-
    current_prolog_flag(dialect, swi).

holds_float(Term) :-
    (   compound(Term)
    ->  same_shape(Term, Args, _, _),
        member(Arg, Args),
        holds_float(Arg)
    ;   float(Term)
    ).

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
            engine_evaluates(Expression)
        ;   true
        )
    ),
    all_reliable(Expressions).

:- if(current_prolog_flag(bounded, true)).

%   Only for these functions is this engine known to agree with SWI-Prolog. Its
%   integers wrap around in silence, it rounds 2.5 to 2, and 4/2 is a float.
engine_evaluates(Expression) :-
    Expression =.. [Name|Operands],
    maplist(value_of, Values, Operands),
    Plain =.. [Name|Values],
    (   member(Value, Values),
        float(Value)
    ->  (   memberchk(Name, [truncate, floor, ceiling])
        ->  fits_integer(Value)
        ;   memberchk(Name, [+, -, *, /, abs, sqrt, float])
        )
    ;   Plain = X / Y
    ->  X mod Y =\= 0
    ;   integer_estimate(Plain, Estimate),
        fits_integer(Estimate)
    ).

value_of(Value, Expression) :-
    Value is Expression.

integer_estimate(X + Y, float(X) + Y).
integer_estimate(X - Y, float(X) - Y).
integer_estimate(X * Y, float(X) * Y).
integer_estimate(X ^ Y, float(X) ** Y) :- Y >= 0.
integer_estimate(X << Y, X * 2.0 ** Y) :- Y >= 0, Y < 60.
integer_estimate(X >> Y, X) :- Y >= 0, Y < 60.
integer_estimate(Plain, X) :-
    Plain =.. [Name, X|_],
    memberchk(Name, [//, mod, rem, div, min, max, /\, \/, xor]).
integer_estimate(Plain, X) :-
    Plain =.. [Name, X],
    memberchk(Name, [+, -, \, abs, sign, float, sqrt]).

fits_integer(Estimate) :-
    current_prolog_flag(max_integer, Largest),
    abs(Estimate) < Largest / 2.

%   Its atoms have a limit on length, and it writes and reads numbers differently.
beyond_engine(Goal) :-
    Goal =.. [Name|Args],
    member(Arg, Args),
    (   atom(Arg)
    ->  atom_length(Arg, Length),
        Length > 5000
    ;   integer(Arg)
    ->  \+ fits_integer(Arg)
    ;   takes_any_text(Goal),
        (   is_list(Arg)
        ->  length(Arg, Length),
            ( Length > 5000 ; Length > 17, memberchk(Name, [name, number_codes, number_chars]) )
        ;   float(Arg)
        )
    ).

:- else.

engine_evaluates(_).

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

% Part of run.pl: goals that are built at run time become goals of R.

late_goal(Goal, Module, Site, Context) :-
    unwrapped(Goal, Module, Site, Body),
    compiled(Body, Context, Code),
    call(Code).

late_call(Closure, Arguments, Context) :-
    Context = at(Site, _, _, _),
    Goal =.. [call, Closure|Arguments],
    late_goal(Goal, user, Site, Context).

late_closure(Closure, Context, A, B, C) :-
    late_call(Closure, [A, B, C], Context).

% Takes the step that had to wait for the bindings of now.
unwrapped(Goal, Outer, Site, Body) :-
    without_module(Goal, Outer, Module, Plain),
    must_be(callable, Plain),
    (   Plain = Inner:_
    ->  must_be(atom, Inner)
    ;   compound(Plain),
        compound_name_arguments(Plain, call, [Closure|Arguments])
    ->  without_module(Closure, Module, Home, Bare),
        applied(Bare, Arguments, Site, Full),
        unwrapped(Full, Home, Site, Body)
    ;   is_phrase(Plain, Grammar, List, Rest)
    ->  without_module(Grammar, Module, _, Bare),
        must_be(nonvar, Bare),
        must_be(list_or_partial_list, List),
        must_be(list_or_partial_list, Rest),
        dcg_translate_rule((start --> Grammar), (start(Before, After) :- Translated)),
        Before-After = List-Rest,
        resolved(Translated, Module, Site, Body)
    ;   resolved(Plain, Module, Site, Body)
    ).

is_phrase(phrase(Grammar, List), Grammar, List, []).
is_phrase(phrase(Grammar, List, Rest), Grammar, List, Rest).

applied(Closure, [], _, Closure) :-
    \+ is_lambda(Closure),
    !.
applied(Closure, Arguments, Site, Goal) :-
    must_be(callable, Closure),
    (   Closure = Module:_
    ->  must_be(atom, Module)
    ;   is_lambda(Closure)
    ->  lambda_applied(Closure, Arguments, Site, Goal)
    ;   Closure = Parameter^Rest
    ->  Arguments = [Parameter|Others],
        Goal =.. [call, Rest|Others]
    ;   Closure =.. Parts,
        append(Parts, Arguments, All),
        Goal =.. All
    ).

is_lambda(Term) :-
    compound(Term),
    compound_name_arity(Term, Name, Arity),
    memberchk(Name/Arity, [(>>)/2, (\)/1, (+\)/2]).

lambda_applied(\Body, Arguments, _, Goal) :-
    copy_term_nat(Body, Copy),
    Goal =.. [call, Copy|Arguments].
lambda_applied(+\(Free, Body), Arguments, _, Goal) :-
    copy_term_nat(Free-Body, Free-Copy),
    Goal =.. [call, Copy|Arguments].
lambda_applied(Head>>Body, Arguments, Site, Goal) :-
    (   subsumes_term(_/_, Head)
    ->  Head = Free/Parameters
    ;   Free = {},
        Parameters = Head
    ),
    (   is_list(Parameters),
        ( Free == {} ; subsumes_term({_}, Free) ),
        same_length(Parameters, Taken),
        append(Taken, Others, Arguments)
    ->  copy_term_nat(Free-Parameters-Body, Free-Taken-Copy),
        Goal =.. [call, Copy|Others]
    ;   stop(Site, unknown_code)
    ).

%!  resolved(+Goal, +Module, +Site, -Body)
resolved(Goal, Outer, Site, Body) :-
    without_module(Goal, Outer, Module, Plain),
    (   ( var(Plain) ; Plain = _:_ )
    ->  Body = late(Site, Module, call(Plain))
    ;   must_be(callable, Plain),
        resolved_goal(Plain, Module, Site, Body)
    ).

resolved_goal(Goal, Module, Site, Body) :-
    functor(Goal, Name, Arity, _),
    (   Arity =:= 2,
        memberchk(Name-Joint, [(',')-(','), (;)-(;), '|'-(;), (->)-(->), (*->)-(*->)])
    ->  Goal =.. [_, A, B],
        resolved(A, Module, Site, BodyA),
        resolved(B, Module, Site, BodyB),
        Body =.. [Joint, BodyA, BodyB]
    ;   memberchk(Goal-Body, [true-true, otherwise-true, fail-fail, false-fail, !-!, (X = Y)-(X = Y)])
    ->  true
    ;   visible(Name, Arity, Module, Id)
    ->  known_call(Id, Site, Module, Goal, Body)
    ;   ( Name == call, Arity > 0 ; is_phrase(Goal, _, _, _) )
    ->  Body = late(Site, Module, Goal)
    ;   delay_goal(Goal, Module, Site, Body)
    ->  true
    ;   builtin(Name, Arity, meta(Marks))
    ->  Goal =.. [_|Arguments],
        maplist(resolved_argument(Module, Site), Marks, Arguments, Bodies),
        Meta =.. [Name|Bodies],
        Body = meta(Site, Meta)
    ;   Body = builtin(Site, Module, Goal)
    ).

known_call(Id, Site, Module, Goal, Body) :-
    (   Id == unknown
    ->  Body = stop(Site, unknown_code)
    ;   Body = call(Site, Id, Module, Goal)
    ).

delay_goal(dif(X, Y), _, Site, dif(Site, X, Y)).
delay_goal(when(Condition, Goal), Module, Site, wait(Site, when(Condition, Goal), when(Condition), Body)) :-
    resolved(Goal, Module, Site, Body).
delay_goal(freeze(X, Goal), Module, Site, wait(Site, freeze(X, Goal), freeze(X), Body)) :-
    resolved(Goal, Module, Site, Body).

resolved_argument(_, _, data, Term, Term).
resolved_argument(Module, Site, goal, Goal, Body) :-
    resolved(Goal, Module, Site, Body).

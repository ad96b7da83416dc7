% Part of run.pl: the search for a goal that fits a mode and flounders.
%
% Arguments are drawn at random from the shapes that the program's clauses give
% them. Some are left open, for a first run or a random derivation to fill in. A
% goal counts only once it has floundered just as it is reported.

% The stuck call must have come through one of the sites Wanted, or else through none of Others.
request(witness(Id, Module, Types, Wanted, Others, Budget), witness(Text, Site, Stuck, Through)) :-
    set_random(seed(1)),
    statistics(inferences, Start),
    arguments(Id, Classes),
    Task = task(Id, Types, Classes, Wanted-Others),
    trie_new(Tried),
    between(0, 600, Round),
    statistics(inferences, Now),
    (   Now-Start > Budget
    ->  !,
        fail
    ;   Steps is min(Budget//4, 4000+Round*Round*20),
        candidate(Task, Round, Steps, Arguments),
        trie_insert(Tried, Arguments),
        flounders(Task, Arguments, Steps, _)
    ),
    !,
    statistics(inferences, Found),
    Deadline is Found+Budget//2,
    shrunk(Task, Steps, Deadline, Arguments, Small),
    flounders(Task, Small, Steps, found(Waiting, All)),
    predicate(Id, _, Name/_, _, _),
    Goal =.. [Name|Small],
    (   Module == user
    ->  term_text(Goal, Text)
    ;   term_text(Module:Goal, Text)
    ),
    sites_of(Waiting, Site, _),
    arg(3, Waiting, Call),
    brief(24, Call, Brief),
    term_text(Brief, Stuck),
    first_few(50, All, Some),
    findall(Callee, ( member(_-waiting(Context, _, _), Some), callee_in(Context, Callee) ), Callees),
    sort(Callees, Through).

callee_in(at(_, Id, _, Caller), Callee) :-
    (   Callee = Id
    ;   callee_in(Caller, Callee)
    ).

task_body(task(Id, _, _, _), Arguments, call(0, Id, user, Goal)) :-
    predicate(Id, _, Name/_, _, _),
    Goal =.. [Name|Arguments].

flounders(Task, Arguments, Steps, Found) :-
    copy_term(Arguments, Copy),
    task_body(Task, Copy, Body),
    outcome(Body, Steps, stuck_as_wanted(Task, [], _, Found), Outcome),
    Outcome == found.

stuck_as_wanted(task(_, _, _, Wanted-Others), Term, Copy, found(Waiting, Stuck), Residue) :-
    stuck_calls(Term, Copy, Stuck, Residue),
    (   member(_-Waiting, Stuck),
        passes(Waiting, Wanted)
    ->  true
    ;   Stuck = [_-Waiting|_],
        \+ ( member(_-Other, Stuck), passes(Other, Others) )
    ).

passes(Waiting, Sites) :-
    sites_of(Waiting, Site, Callers),
    member(Passed, [Site|Callers]),
    memberchk(Passed, Sites),
    !.

candidate(Task, Round, Steps, Arguments) :-
    Round mod 2 =:= 1,
    Round > 12,
    !,
    Task = task(_, Types, Classes, _),
    same_length(Types, Open),
    task_body(Task, Open, Body),
    Depth is 1+random(min(Round//8, 8)),
    Derivation = ( wander(Body, top, Depth), or_fail(once(maplist(fit(2), Types, Classes, Open))) ),
    outcome(native(Derivation), Steps, stuck_and_small(Task, Open, Answer), found),
    maplist(sometimes_unbound, Types, Answer, Arguments),
    once(fitted(Types, Classes, Arguments)).
candidate(Task, Round, Steps, Arguments) :-
    Task = task(_, Types, Classes, _),
    Size is min(2+Round//12, 12),
    length(Shared, 2),
    (   Round =:= 0
    ->  same_length(Classes, Drawn)
    ;   maplist(drawn_argument(Size, Shared), Classes, Drawn)
    ),
    (   Round mod 3 =:= 1
    ->  Arguments = Drawn
    ;   answer_for(Task, Drawn, Steps, Answer),
        member(Arguments, [Drawn, Answer])
    ),
    once(fitted(Types, Classes, Arguments)).

stuck_and_small(Task, Arguments, Answer, Residue) :-
    stuck_as_wanted(Task, [], _, _, Residue),
    small_copy(Arguments, Answer).

sometimes_unbound(Type, Value, Argument) :-
    (   ( Type == var ; Type == any, chance(30) )
    ->  true
    ;   Argument = Value
    ).

% An answer gives the open arguments values with which the goal can succeed.
answer_for(Task, Drawn, Steps, Answer) :-
    copy_term(Drawn, Copy),
    task_body(Task, Copy, Body),
    outcome(Body, Steps, promising(Task, Copy, Answer), Outcome),
    (   Outcome == found
    ->  true
    ;   Answer = Drawn
    ).

promising(Task, Arguments, Answer, Residue) :-
    (   stuck_as_wanted(Task, [], _, _, Residue)
    ->  chance(75)
    ;   chance(10)
    ),
    small_copy(Arguments, Answer).

small_copy(Arguments, Answer) :-
    acyclic_term(Arguments),
    brief(4000, Arguments, Same),
    Same == Arguments,
    copy_term_nat(Arguments, Answer).

chance(Percent) :-
    random(100) < Percent.

pick(List, Item) :-
    length(List, Length),
    Index is random(Length),
    nth0(Index, List, Item).

drawn_argument(Size, Shared, Class, Term) :-
    (   chance(35)
    ->  true
    ;   drawn(Size, Shared, Class, Term)
    ).

% Without Shared variables the term is ground.
drawn(Size, Shared, Class, Term) :-
    (   Shared \== [],
        chance(15)
    ->  ( chance(50) -> true ; pick(Shared, Term) )
    ;   drawn_bound(Size, Shared, Class, Term)
    ).

drawn_bound(Size, Shared, Class, Term) :-
    (   shape(Class, All),
        chance(92),
        (   Size > 0,
            include(compound, All, Choices),
            Choices \== [],
            random(Size+1) > 0
        ->  true
        ;   exclude(compound, All, Choices),
            Choices \== []
        ->  true
        ;   Size > -3,
            Choices = All
        )
    ->  pick(Choices, Shape)
    ;   pick([a, a, a, b, 0, 1, [], f(none)], Shape)
    ),
    (   compound(Shape)
    ->  compound_name_arguments(Shape, Name, Classes),
        Smaller is Size-1-random(2),
        maplist(drawn(Smaller, Shared), Classes, Arguments),
        compound_name_arguments(Term, Name, Arguments)
    ;   Term = Shape
    ).

%!  fitted(+Types, +Classes, ?Arguments)
%   Binds the arguments until they fit the mode.
fitted(Types, Classes, Arguments) :-
    maplist(fit(4), Types, Classes, Arguments),
    maplist(keep_within(Arguments), Types, Arguments),
    fits(Types, Arguments).

keep_within(Arguments, Type, Term) :-
    (   Type = within(Number)
    ->  nth1(Number, Arguments, Outer),
        outside(Term, Outer, Loose),
        term_variables(Outer, Inner),
        maplist(pick([a|Inner]), Loose)
    ;   true
    ).

outside(Term, Outer, Loose) :-
    term_variables(Outer, Inner),
    term_variables(Inner-Term, All),
    append(Inner, Loose, All).

%!  fits(+Types, +Arguments)
fits(Types, Arguments) :-
    copy_term(Arguments, Copy),
    same_length(Types, Classes),
    maplist(=(none), Classes),
    once(maplist(fit(-1), Types, Classes, Copy)),
    Copy =@= Arguments,
    forall(nth1(Index, Types, Type), stands_alone(Type, Index, Arguments)).

stands_alone(var, Index, Arguments) :-
    !,
    nth1(Index, Arguments, Term, Others),
    var(Term),
    outside(Term, Others, [_]).
stands_alone(within(Number), Index, Arguments) :-
    !,
    nth1(Index, Arguments, Term),
    nth1(Number, Arguments, Outer),
    outside(Term, Outer, []).
stands_alone(_, _, _).

% With a Size below 0 it binds nothing.
fit(_, Type, _, _) :-
    ( var(Type) ; memberchk(Type, [any, var, within(_)]) ),
    !.
fit(Size, Type, Class, Term) :-
    (   var(Term)
    ->  Size >= 0,
        Smaller is max(Size-1, 0),
        begun(Type, Size, Class, Term)
    ;   Smaller = Size
    ),
    (   Type == ground,
        ground(Term)
    ->  true
    ;   Type == ground
    ->  parts(Term, Class, Parts, Classes),
        maplist(fit(Smaller, ground), Classes, Parts)
    ;   alternatives(Type, Alternatives)
    ->  member(Alternative, Alternatives),
        functor(Term, Name, Arity, _),
        functor(Alternative, Name, Arity, _),
        arguments_of(Alternative, Types),
        parts(Term, Class, Parts, Classes),
        maplist(fit(Smaller), Types, Classes, Parts)
    ;   is_of_type(Type, Term)
    ).

begun(Type, Size, Class, Term) :-
    (   alternatives(Type, All)
    ->  exclude(compound, All, Constants),
        ( Constants \== [], random(Size+1) =:= 0 -> pick(Constants, Shape) ; pick(All, Shape) ),
        ( compound(Shape) -> compound_name_arity(Shape, Name, Arity), compound_name_arity(Term, Name, Arity) ; Term = Shape )
    ;   Type == nonvar
    ->  drawn_bound(Size, [_], Class, Term)
    ;   drawn_bound(Size, [], Class, Drawn),
        member(Term, [Drawn, 1, 0, -1, a, true, 1.0, "a", [], f(a), a-b]),
        is_of_type(Type, Term)
    ->  true
    ).

alternatives(Type, Alternatives) :-
    (   type(Type, Alternatives)
    ->  true
    ;   ( Type == list ; Type == proper_list )
    ->  Alternatives = [[], [any|list]]
    ;   ( Type = list(Element) ; Type = proper_list(Element) )
    ->  Alternatives = [[], [Element|list(Element)]]
    ;   Type = oneof(Alternatives)
    ->  true
    ;   ( compound(Type) ; Type == [] ; number(Type) ),
        Type \= between(_, _)
    ->  Alternatives = [Type]
    ).

parts(Term, Class, Parts, Classes) :-
    arguments_of(Term, Parts),
    functor(Term, Name, Arity, _),
    (   shape(Class, Shapes),
        member(Shape, Shapes),
        functor(Shape, Name, Arity, _)
    ->  arguments_of(Shape, Classes)
    ;   same_length(Parts, Classes),
        maplist(=(none), Classes)
    ).

%!  shrunk(+Task, +Steps, +Deadline, +Arguments, -Small)
%   Deadline is a count of inferences.
shrunk(Task, Steps, Deadline, Arguments, Small) :-
    arg(2, Task, Types),
    (   append(Before, [Argument|After], Arguments),
        simpler(Argument, Simpler),
        append(Before, [Simpler|After], Next),
        statistics(inferences, Now),
        (   Now > Deadline
        ->  Stop = true
        ;   fits(Types, Next),
            flounders(Task, Next, Steps, _)
        )
    ->  ( Stop == true -> Small = Arguments ; shrunk(Task, Steps, Deadline, Next, Small) )
    ;   Small = Arguments
    ).

simpler(Term, _) :-
    nonvar(Term).
simpler(Term, Simpler) :-
    compound(Term),
    (   ( Term = [_|_] -> Simpler = [] ; member(Simpler, [a, [], 0]) )
    ;   Term = [_|Simpler]
    ;   Term \= [_|_],
        arg(_, Term, Simpler)
    ;   compound_name_arguments(Term, Name, Arguments),
        append(Before, [Argument|After], Arguments),
        simpler(Argument, Part),
        append(Before, [Part|After], Parts),
        compound_name_arguments(Simpler, Name, Parts)
    ).

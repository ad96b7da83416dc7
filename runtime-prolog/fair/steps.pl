% Part of fair.pl: running the goals that have at most one way forward.
%
% The others are left as item(Goal, Context, Ways), where Ways is `none` for a
% goal that cannot run yet. Besides the goals of program.pl, there are:
%
%   all(Body)            put off, so that other goals get their turn
%   unknown(Goal)        a built-in that this engine cannot decide
%   same_text(Goal, Variable, Value)
%                        see text.pl
%   supposed(Test)       a test that is left to the reader of the answer
%   stuck(Condition, Site, Values)
%                        a wait/4 that has been chosen to wait for ever
%   woken(Condition)     a wait/4 that has been chosen to run
%
% Notes is a list with an open end, of the notes passed so far.

%!  round(+Items, +Turn, ?Notes, -Left, +Steps0, -Steps)
%   Gives each item a turn of at most Turn steps, depth first.
round([], _, _, [], Steps, Steps).
round([item(Goal, Context, _)|Items], Turn, Notes, Left, Steps0, Steps) :-
    Limit is Steps0 + Turn,
    run([Goal], Context, Limit, Notes, Left, Rest, Steps0, Steps1),
    round(Items, Turn, Notes, Rest, Steps1, Steps).

run([], _, _, _, Left, Left, Steps, Steps).
run([Goal|Goals], Context, Limit, Notes, Left, Rest, Steps0, Steps) :-
    (   Steps0 >= Limit
    ->  Left = [item(all([Goal|Goals]), Context, none)|Rest],
        Steps = Steps0
    ;   step(Goal, Notes, Step)
    ->  follow(Step, Goal, Context, Limit, Notes, Left, Left1, Steps0, Steps1),
        run(Goals, Context, Limit, Notes, Left1, Rest, Steps1, Steps)
    ).

follow(done, _, _, _, _, Left, Left, Steps0, Steps) :-
    Steps is Steps0 + 1.
follow(goals(Goals), Goal, Context, Limit, Notes, Left, Rest, Steps0, Steps) :-
    Steps1 is Steps0 + 1,
    inner_context(Goal, Context, Inner),
    run(Goals, Inner, Limit, Notes, Left, Rest, Steps1, Steps).
follow(waiting(Ways), Goal, Context, _, _, [item(Goal, Context, Ways)|Left], Left, Steps, Steps).

%!  inner_context(+Goal, +Context, -Inner)
%   A context is context(Level, Length, Sites, FirstSites, Order). Sites is
%   the chain of Length calls that leads here, last first, and FirstSites is
%   its start. Level also counts the steps that have no site. Order is `late`
%   below a goal that may have waited, so that goals on its right may have run
%   before it.
inner_context(Goal, context(Level0, Length0, Sites0, First0, Order0),
              context(Level, Length, Sites, First, Order)) :-
    Level is Level0 + 1,
    (   Goal = wait(_, _, _, _)
    ->  Order = late
    ;   Order = Order0
    ),
    (   Goal = call(_, Site),
        Site > 0
    ->  Length is Length0 + 1,
        Sites = [Site|Sites0],
        chain_end_length(Kept),
        (   Length =< Kept
        ->  First = Sites
        ;   First = First0
        )
    ;   Length = Length0,
        Sites = Sites0,
        First = First0
    ).

chain_end_length(20).

%!  step(+Goal, ?Notes, -Step)
%   Step is `done`, goals(Body) or waiting(Ways). Fails if Goal must.
step(call(Goal, _), _, Step) :-
    findall(Number, rule_head(Goal, Number), Matching),
    (   Matching = [_]
    ->  Numbers = Matching
    ;   viable_ways(Matching, rule_of(Goal), Numbers)
    ),
    (   Numbers = [Only]
    ->  rule_body(Only, Goal, Body),
        Step = goals(Body)
    ;   Numbers = [_|_],
        Step = waiting(rules(Goal, Numbers))
    ).
step(or(Alternatives), _, Step) :-
    (   Alternatives = [_]
    ->  Bodies = Alternatives
    ;   viable_ways(Alternatives, body, Bodies)
    ),
    (   Bodies = [Only]
    ->  Step = goals(Only)
    ;   Bodies = [_|_],
        Step = waiting(bodies(Bodies))
    ).
step(unify(X, Y), Notes, done) :-
    (   unify_with_occurs_check(X, Y)
    ->  true
    ;   % P would make a cyclic term. Leaving the equation out loses nothing.
        \+ X \= Y,
        memberchk(cyclic, Notes)
    ).
step(match(X, Y, _), Notes, Step) :-
    step(unify(X, Y), Notes, Step).
step(builtin(Goal), _, Step) :-
    builtin_step(Goal, Step).
step(same_text(Goal, Variable, Value), _, Step) :-
    same_text_step(Goal, Variable, Value, Step).
step(evar(X), _, done) :-
    encoded(X, _).
step(test(Test), _, Step) :-
    (   test_passes(Test)
    ->  Step = done
    ;   \+ test_fails(Test),
        Step = waiting(none)
    ).
step(note(Number), Notes, done) :-
    memberchk(Number, Notes).
step(wait(Condition, Body, _, _), _, Step) :-
    (   \+ viable(Condition)
    ->  Step = goals(Body)
    ;   Step = waiting(none)
    ).
step(all(Body), _, goals(Body)).
step(unknown(Goal), _, waiting(none)) :-
    kept(Goal, _, Holds),
    \+ some_test_fails(Holds).
step(supposed(Test), _, waiting(none)) :-
    \+ test_fails(Test).
step(stuck(_, _, _), _, waiting(none)).
step(woken(Condition), _, Step) :-
    (   \+ viable(Condition)
    ->  Step = done
    ;   \+ ( free_variables_in(Condition, Free), forced(Condition, Free) ),
        Step = waiting(none)
    ).

%!  forced(+Condition, +Outside)
%   A goal with this delay condition waits, whatever Outside become.
forced(Condition, Outside) :-
    \+ memberchk(note(_), Condition),
    \+ \+ sure(Condition, Outside, _).

%!  viable_ways(+Ways, +Kind, -Left)
%   Drops the ways that fail at once. Two that do not are enough to know.
viable_ways(Ways, Kind, Left) :-
    from_viable_way(Ways, Kind, FromFirst),
    (   FromFirst = [First|Others]
    ->  from_viable_way(Others, Kind, Rest),
        Left = [First|Rest]
    ;   Left = []
    ).

from_viable_way([], _, []).
from_viable_way([Way|Ways], Kind, Left) :-
    (   \+ viable_way(Kind, Way)
    ->  from_viable_way(Ways, Kind, Left)
    ;   Left = [Way|Ways]
    ).

viable_way(body, Body) :-
    viable(Body).
viable_way(rule_of(Goal), Number) :-
    rule_body(Number, Goal, Body),
    viable(Body).

%!  viable(+Body)
%   Body does not fail by the head of its first call. This binds variables.
viable([]).
viable([Goal|Goals]) :-
    (   Goal = call(Call, _)
    ->  once(rule_head(Call, _))
    ;   Goal = wait(_, _, _, _)
    ->  true
    ;   step(Goal, _, Step)
    ->  (   Step = goals(Body)
        ->  viable(Body)
        ;   true
        ),
        viable(Goals)
    ).

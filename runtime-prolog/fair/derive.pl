% Part of fair.pl: one derivation, and the choice of a goal at each branching.
%
% Goals with one way forward run first, then those with several. Only then does
% the search ask which delayed calls stay so. SF(P) lets any of them run all
% the same, as if someone had bound its variables. Here a call does so only if
% someone could: through a variable of the query, or of a built-in or test that
% is still open. These variables are called Outside. Each other derivation of
% SF(P) gives an instance of an answer that is found anyway, and would name
% other calls than the ones that get stuck in P.

%   A choice costs as much as this many steps, and is one level of depth.
choice_cost(100).

%!  derivation(+Query, +Depth, -Outcome)
%   Query is query(Variables, Body, Wanted), and Wanted is `stuck` or `any`.
%   Outcome is `pause`, now and then, or
%
%       answer(Variables, Nonground, Conditions, Notes, StuckCalls)
derivation(query(Variables, Body, Wanted), Depth, Outcome) :-
    choice_cost(Cost),
    Limit is (Depth + 1) * Cost,
    derive([item(all(Body), context(0, 0, [], [], in_order), none)], 0, 0,
           derivation(Variables, Wanted, _, Limit), Outcome).

derive(Items, Cost, Choices, Derivation, Outcome) :-
    Derivation = derivation(Variables, Wanted, Notes, Limit),
    \+ \+ may_give(Wanted, Items),
    \+ all_covered(Variables, Notes),
    (   Cost >= Limit
    ->  set_counter(fair_cut_short, 1),
        fail
    ;   % Turns grow, so that a long run looks at the waiting goals only a few times.
        Turn is min(Cost + 100, Limit - Cost),
        length(Items, Count),
        add_work(Count),
        round(Items, Turn, Notes, Left, 0, Steps),
        add_work(Steps)
    ),
    (   pause_is_due
    ->  (   Outcome = pause
        ;   continue(Steps, Left, Cost, Choices, Derivation, Outcome)
        )
    ;   continue(Steps, Left, Cost, Choices, Derivation, Outcome)
    ).

continue(Steps, Items, Cost0, Choices0, Derivation, Outcome) :-
    Derivation = derivation(Variables, _, Notes, _),
    (   Steps > 0
    ->  Cost is Cost0 + Steps,
        derive(Items, Cost, Choices0, Derivation, Outcome)
    ;   Choices is Choices0 + 1,
        choice_cost(Full),
        (   chosen_item(Items, Choices, item(Goal, Context, Ways), Next, Hole)
        ->  (   Ways == text
            ->  Goal = builtin(Builtin),
                rivals(Context, Next, Rivals),
                text_body(Builtin, Rivals, Body)
            ;   way_body(Ways, Body)
            ),
            inner_context(Goal, Context, Inner),
            Hole = item(all(Body), Inner, none),
            Cost is Cost0 + Full,
            derive(Next, Cost, Choices, Derivation, Outcome)
        ;   outside_variables(Variables, Items, Outside),
            (   replaced(open_question(Outside, Items, Free, Dear), Items, Item, Next, Hole)
            ->  (   member(Body, Free),
                    Cost = Cost0
                ;   member(Body, Dear),
                    Cost is Cost0 + Full
                ),
                Item = item(Asked, Context, _),
                inner_context(Asked, Context, Inner),
                Hole = item(all(Body), Inner, none),
                derive(Next, Cost, Choices0, Derivation, Outcome)
            ;   final_answer(Variables, Items, Outside, Notes, Outcome)
            )
        )
    ).

%!  may_give(+Wanted, +Items)
%   F(P) wants a derivation through a delay clause.
may_give(any, _).
may_give(stuck, Items) :-
    member(item(Goal, _, _), Items),
    may_wait(Goal).

may_wait(wait(_, _, _, _)).
may_wait(stuck(_, _, _)).
may_wait(call(Goal, _)) :-
    reaches_delay(Goal).
may_wait(all(Body)) :-
    member(Goal, Body),
    may_wait(Goal).
may_wait(or(Bodies)) :-
    member(Body, Bodies),
    may_wait(all(Body)).

%!  replaced(+Test, +Items, -Item, -NewItems, -Hole)
%   Item is the first to pass Test, and NewItems has Hole in its place.
replaced(Test, [First|Items], Item, [New|NewItems], Hole) :-
    (   call(Test, First)
    ->  Item = First,
        New = Hole,
        NewItems = Items
    ;   New = First,
        replaced(Test, Items, Item, NewItems, Hole)
    ).

%!  chosen_item(+Items, +Choice, -Item, -NewItems, -Hole)
%   The leftmost goal with several ways, since programs are written for that.
%   Choices 4, 8, 16 and so on take the oldest, so that none waits for ever.
chosen_item(Items, Choice, Item, NewItems, Hole) :-
    (   Choice >= 4,
        Choice /\ (Choice - 1) =:= 0
    ->  findall(Level, ( member(Any, Items), branching_at(Level, Any) ), Levels),
        sort(Levels, [Wanted|_])
    ;   true
    ),
    replaced(branching_at(Wanted), Items, Item, NewItems, Hole).

branching_at(Level, item(_, context(Level, _, _, _, _), Ways)) :-
    Ways \== none.

%!  rivals(+Context, +Items, -Rivals)
%   The items that P may run before the one whose place in Items is still free.
rivals(context(_, _, _, _, late), Items, Items).
rivals(context(_, _, _, _, in_order), Items, Rivals) :-
    once(( append(Rivals, [Hole|_], Items), var(Hole) )).

way_body(bodies(Bodies), Body) :-
    member(Body, Bodies).
way_body(rules(Goal, Numbers), Body) :-
    member(Number, Numbers),
    rule_body(Number, Goal, Body).

outside_variables(Variables, Items, Outside) :-
    binding_goals(Items, Goals),
    free_variables_in(Variables-Goals, Outside).

%   The goals that can succeed only if their variables get bound.
binding_goals([], []).
binding_goals([item(Goal, _, _)|Items], Goals) :-
    (   needs_binding(Goal)
    ->  Goals = [Goal|Rest]
    ;   Goals = Rest
    ),
    binding_goals(Items, Rest).

needs_binding(builtin(_)).
needs_binding(unknown(_)).
needs_binding(supposed(_)).
needs_binding(test(nonvar(_))).
needs_binding(test(ground(_))).
needs_binding(test(list(_))).

%!  open_question(+Outside, +Items, -Free, -Dear, +Item)
%   What becomes of Item depends on Outside. Free and Dear list the bodies that
%   may replace it: the first cost nothing, the others are a choice.
open_question(Outside, _, [[stuck(Condition, Site, Values)|Condition]], [[woken(Condition)|Body]],
              item(wait(Condition, Body, Site, Values), _, _)) :-
    \+ forced(Condition, Outside).
open_question(Outside, Items, [[evar(Variable), Goal]], Dear, item(Goal, _, _)) :-
    Goal = test(Test),
    Test = undecided(X, Y),
    \+ sure_test(Test, Outside, _),
    unifier_part(X, Y, Outside, Part),
    (   Part = binds(Variable, Skeleton)
    ->  Dear = [[unify(Variable, Skeleton), Goal]]
    ;   Part = joins(Variable, Other),
        Dear = [[evar(Other), Goal], [unify(Variable, Other), Goal]|BothBound],
        binding_goals(Items, Binding),
        (   shares_variable(Binding, [Variable, Other])
        ->  BothBound = [[supposed(Test)]]
        ;   BothBound = []
        )
    ).

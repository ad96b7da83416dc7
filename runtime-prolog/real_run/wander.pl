% Part of run.pl: random derivations, which suggest arguments for a witness.
%
% A real run of a goal with unbound arguments never gets past its first clauses. Here clauses and
% branches are tried in a random order and, as in F(P), cuts are dropped. An unbound input of a
% built-in gets a sample value. What comes out is only a guess, for a real run to confirm.

%!  wander(+Body, +Context, +Depth)
%   Each choice between several clauses takes one level of Depth.
wander((A, B), Context, Depth) :-
    !,
    wander(A, Context, Depth),
    wander(B, Context, Depth).
wander(commit(Guard, Body), Context, Depth) :-
    !,
    wander((Guard, Body), Context, Depth).
wander((If -> Then ; Else), Context, Depth) :-
    !,
    (   ground(If)
    ->  ( wander(If, Context, Depth) -> wander(Then, Context, Depth) ; wander(Else, Context, Depth) )
    ;   wander(((If, Then) ; Else), Context, Depth)
    ).
wander((A ; B), Context, Depth) :-
    !,
    shuffled([A, B], Branches),
    member(Branch, Branches),
    wander(Branch, Context, Depth).
wander(Body, Context, Depth) :-
    ( Body = (If -> Then) ; Body = (If *-> Then) ),
    !,
    wander((If, Then), Context, Depth).
wander(wait(Site, Written, Wait, Body), Context, Depth) :-
    !,
    or_fail(suspend(Wait, waiting(Context, Site, Written), wander(Body, Context, Depth))).
wander(call(Site, Id, Module, Goal), Context, Depth) :-
    predicate(Id, _, _, Kind, MetaArguments),
    memberchk(Kind, [static, det]),
    !,
    arguments_of(Goal, Given),
    qualifying(MetaArguments, Module, Given, Arguments, Qualify, true),
    call(Qualify),
    wander_into(Id, Arguments, at(Site, Id, 0, Context), Depth).
wander(builtin(Site, Module, Goal), Context, _) :-
    !,
    compiled(builtin(Site, Module, Goal), Context, Code),
    (   or_fail(Code)
    *-> true
    ;   term_variables(Goal, Variables),
        ( Goal = (Result is _) -> exclude(==(Result), Variables, Inputs) ; Inputs = Variables ),
        Inputs = [Input|_],
        shuffled([0, 1, 2, a, []], Samples),
        member(Sample, Samples),
        ( Input = Sample ; Inputs = [_, _|_], maplist(pick([0, 1, 2, 3]), Inputs) ),
        or_fail(Code)
    ->  true
    ).
wander(late(Site, Module, Goal), Context, Depth) :-
    !,
    or_fail(unwrapped(Goal, Module, Site, Body)),
    wander(Body, Context, Depth).
wander(Body, Context, _) :-
    compiled(Body, Context, Code),
    or_fail(Code).

wander_into(Id, Arguments, Context, Depth) :-
    (   delay(Id, Site, Head, Test, Wait),
        arguments_of(Head, Arguments),
        resolved(Test, user, Site, Guard),
        compiled(Guard, Context, Waits),
        call(Waits)
    ->  suspend(Wait, waiting(Context, declared, Head), wander_into(Id, Arguments, Context, Depth))
    ;   copy_term_nat(Arguments, Plain),
        findall(Site, ( rule(Id, Site, Head, _), arguments_of(Head, Plain) ), Sites),
        ( Sites = [_, _|_], \+ ground(Plain) -> Less is Depth-1 ; Less = Depth ),
        shuffled(Sites, Order),
        member(Site, Order),
        rule(Id, Site, Head, Body),
        ( Less >= 0 -> true ; Body == true ),
        arguments_of(Head, Arguments),
        wander(Body, Context, Less)
    ).

% An error, or a goal that cannot be run here, ends only this derivation.
or_fail(Code) :-
    catch(Code, Ball, ( is_limit(Ball), throw(Ball) )).

shuffled(List, Shuffled) :-
    map_list_to_pairs(random_key, List, Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Shuffled).

random_key(_, Key) :-
    Key is random(1_000_000).

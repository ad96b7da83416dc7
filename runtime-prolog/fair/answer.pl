% Part of fair.pl: the answer of a derivation in which nothing more can run.

%!  final_answer(+Variables, +Items, +Outside, +OpenNotes, -Answer)
final_answer(Variables, Items, Outside, OpenNotes,
             answer(Variables, Nonground, Conditions, Notes, StuckCalls)) :-
    \+ ( member(item(woken(Condition), _, _), Items), forced(Condition, Outside) ),
    nonground_choice(Items, Items, Outside, Settled),
    other_variables(Outside, Settled, Nonground),
    free_variables_in(Variables, Visible),
    phrase(conditions(Items, Visible, Outside), Conditions),
    (   member(item(Goal, _, _), Items),
        is_doubtful(Goal, Visible)
    ->  memberchk(condition, OpenNotes)
    ;   true
    ),
    once(length(OpenNotes, _)),
    Notes = OpenNotes,
    phrase(stuck_calls(Items, Settled), StuckCalls).

%!  nonground_choice(+Items, +AllItems, +Outside, -Settled)
%   Settled is Outside without the variables that are to hold an unbound one.
nonground_choice([], _, Settled, Settled).
nonground_choice([item(Goal, _, _)|Items], AllItems, Outside, Settled) :-
    (   Goal = test(nonground(X)),
        other_variables(X, Outside, [])
    ->  term_variables(X, Candidates),
        member(Variable, Candidates),
        \+ \+ may_hold_unbound(Variable, AllItems),
        other_variables(Outside, [Variable], Rest)
    ;   Rest = Outside
    ),
    nonground_choice(Items, AllItems, Rest, Settled).

may_hold_unbound(Variable, Items) :-
    encoded(Unbound, _),
    Variable = [Unbound],
    \+ ( member(item(Goal, _, _), Items),
         demand(Goal, ground(X)),
         test_fails(ground(X))
       ).

demand(test(Test), Test).
demand(builtin(Goal), Test) :-
    kept(Goal, _, Holds),
    member(Test, Holds).
demand(unknown(Goal), Test) :-
    demand(builtin(Goal), Test).

is_doubtful(builtin(_), _).
is_doubtful(unknown(_), _).
is_doubtful(supposed(_), _).
is_doubtful(test(Test), Visible) :-
    needs_binding(test(Test)),
    shares_variable(Test, Visible).

conditions([], _, _) --> [].
conditions([item(Goal, _, _)|Items], Visible, Outside) -->
    (   { condition(Goal, Visible, Outside, Condition) }
    ->  [Condition]
    ;   []
    ),
    conditions(Items, Visible, Outside).

condition(builtin(Goal), _, _, Goal).
condition(unknown(Goal), _, _, Goal).
condition(supposed(undecided(X, Y)), _, _, \+ ?=(X, Y)).
condition(test(Test), Visible, Outside, Condition) :-
    test_condition(Test, Condition),
    shares_variable(Test, Visible),
    \+ sure_test(Test, Outside, _).

test_condition(nonvar(X), nonvar(X)).
test_condition(ground(X), ground(X)).
test_condition(list(X), is_list(X)).
test_condition(different(X, Y), X \== Y).
test_condition(unmatched(X, Pattern), \+ subsumes_term(Pattern, X)).

stuck_calls([], _) --> [].
stuck_calls([item(Goal, Context, _)|Items], Settled) -->
    (   { Goal = wait(Condition, _, Site, Values) ; Goal = stuck(Condition, Site, Values) }
    ->  { % All that is missing as the variables are now, not only what the answer needs.
          (   ( sure(Condition, [], Reason) ; sure(Condition, Settled, Reason) )
          ->  true
          ;   Reason = all([])
          ),
          maplist(brief_term, Values, BriefValues),
          chain_ends(Context, Chain)
        },
        [stuck(Site, BriefValues, Reason, Chain)]
    ;   []
    ),
    stuck_calls(Items, Settled).

%!  chain_ends(+Context, -Chain)
%   Chain is chain(First, Omitted, Last), with the sites in the order of calling.
chain_ends(context(_, Length, Sites, FirstSites, _), chain(First, Omitted, Last)) :-
    chain_end_length(Kept),
    LastLength is max(0, min(Kept, Length - Kept)),
    Omitted is max(0, Length - 2 * Kept),
    length(LastSites, LastLength),
    append(LastSites, _, Sites),
    reverse(FirstSites, First),
    reverse(LastSites, Last).

%!  brief_term(+Term, -Brief)
%   Brief has `...` for what comes after the first few symbols of Term.
brief_term(Term, Brief) :-
    brief_term(Term, Brief, 24, _).

brief_term(Term, Brief, Room0, Room) :-
    (   ( \+ compound(Term) ; encoded(Term, _) )
    ->  Brief = Term,
        Room is Room0 - 1
    ;   Room0 =< 0
    ->  Brief = '...',
        Room = Room0
    ;   same_shape(Term, Args, Brief, BriefArgs),
        Room1 is Room0 - 1,
        brief_terms(Args, BriefArgs, Room1, Room)
    ).

brief_terms([], [], Room, Room).
brief_terms([Term|Terms], [Brief|Briefs], Room0, Room) :-
    brief_term(Term, Brief, Room0, Room1),
    brief_terms(Terms, Briefs, Room1, Room).

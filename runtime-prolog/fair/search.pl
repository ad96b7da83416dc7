% Part of fair.pl: iterative deepening, and the answers so far.
%
% While deeper passes cost little more, the stride doubles. A pass with a long
% stride may run into a wide part of the tree, so it has a budget, and past
% that the stride is halved. A pass with a stride of 1 always runs to its end,
% which makes the search complete. There is one search at a time.

:- dynamic(last_search/1).
:- dynamic(held/2).
:- dynamic(known/2).

:- if(current_prolog_flag(dialect, swi)).

set_counter(Name, Value) :-
    nb_setval(Name, Value).

counter(Name, Value) :-
    nb_getval(Name, Value).

:- else.

set_counter(Name, Value) :-
    g_assign(Name, Value).

counter(Name, Value) :-
    g_read(Name, Value).

:- endif.

add_work(Amount) :-
    counter(fair_work, Old),
    New is Old + Amount,
    set_counter(fair_work, New).

pause_is_due :-
    counter(fair_work, Work),
    counter(fair_next_pause, Due),
    Work >= Due,
    Next is Work + 2000,
    set_counter(fair_next_pause, Next).

%!  search_event(+Query, +MaxDepth, -Event)
%   On backtracking: answer(Answer), searched(Depth), and at last end(exhausted)
%   or end(depth_limit). The caller remembers each answer before it backtracks.
search_event(Query, MaxDepth, Event) :-
    (   retract(last_search(Last))
    ->  Serial is Last + 1
    ;   Serial = 1
    ),
    assertz(last_search(Serial)),
    retractall(held(_, _)),
    retractall(known(_, _)),
    copy_term(Query, Copy),
    deepening(0, 4, 0, Copy, MaxDepth, Event),
    (   true
    ;   \+ last_search(Serial),
        throw(error(permission_error(resume, fair_search, Serial), fair/1))
    ).

deepening(Done, Stride, LastWork, Query, MaxDepth, Event) :-
    Depth is min(MaxDepth, Done + Stride),
    (   Stride > 1
    ->  Budget is 4 * LastWork + 10000
    ;   Budget = none
    ),
    set_counter(fair_answers, 0),
    (   pass_event(Query, Depth, Budget, Done, Event)
    ;   counter(fair_over_budget, 1)
    ->  retractall(held(_, _)),
        Half is Stride // 2,
        deepening(Done, Half, LastWork, Query, MaxDepth, Event)
    ;   (   held_answer(Event)
        ;   Event = searched(Depth)
        ;   after_pass(Depth, Stride, LastWork, Query, MaxDepth, Event)
        )
    ).

after_pass(Depth, Stride, LastWork, Query, MaxDepth, Event) :-
    counter(fair_work, Work),
    (   counter(fair_cut_short, 0)
    ->  Event = end(exhausted)
    ;   Depth >= MaxDepth
    ->  Event = end(depth_limit)
    ;   counter(fair_answers, 0),
        Work < 3 * LastWork // 2 + 1000
    ->  Longer is 2 * Stride,
        deepening(Depth, Longer, Work, Query, MaxDepth, Event)
    ;   counter(fair_answers, 0),
        Work < 3 * LastWork,
        Stride > 1
    ->  Longer is 2 * Stride,
        deepening(Depth, Longer, Work, Query, MaxDepth, Event)
    ;   Stride =:= 1,
        Work > 10000,
        \+ known(_, _)
    ->  dive(Depth, Work, Query, MaxDepth, Event)
    ;   Shorter is max(1, Stride // 2),
        deepening(Depth, Shorter, Work, Query, MaxDepth, Event)
    ).

%   The tree is wide and has shown nothing yet. The paths that Prolog would take
%   first get as much work again, to a far greater depth.
dive(Done, Work, Query, MaxDepth, Event) :-
    Depth is min(MaxDepth, 4 * Done + Work // 100),
    (   pass_event(Query, Depth, Work, Done, Event)
    ;   counter(fair_over_budget, 0),
        counter(fair_cut_short, 0)
    ->  (   held_answer(Event)
        ;   Event = end(exhausted)
        )
    ;   (   once(held_answer(Event))
        ;   deepening(Done, 1, Work, Query, MaxDepth, Event)
        )
    ).

%   Answers are held, to be sorted. Without a budget the pass may take long, so
%   it hands them over at each pause.
pass_event(Query, Depth, Budget, Done, Event) :-
    set_counter(fair_work, 0),
    set_counter(fair_next_pause, 2000),
    set_counter(fair_cut_short, 0),
    set_counter(fair_over_budget, 0),
    derivation(Query, Depth, Outcome),
    (   Outcome \== pause
    ->  hold(Outcome),
        fail
    ;   Budget == none
    ->  (   held_answer(Event)
        ;   Event = searched(Done)
        )
    ;   counter(fair_work, Work),
        Work > Budget
    ->  set_counter(fair_over_budget, 1),
        !,
        fail
    ;   Event = searched(Done)
    ).

hold(Answer) :-
    (   is_known(Answer)
    ->  true
    ;   Answer = answer(Variables, _, Conditions, Notes, _),
        term_size_of([Variables], 0, Size),
        length(Conditions, Count),
        (   Notes == []
        ->  Doubt = 0
        ;   Doubt = 1
        ),
        assertz(held(order(Size, Count, Doubt), Answer))
    ).

%   Symbols count and variables do not, so an instance is never smaller.
term_size_of([], Size, Size).
term_size_of([Term|Terms], Size0, Size) :-
    (   ( var(Term) ; encoded(Term, _) )
    ->  term_size_of(Terms, Size0, Size)
    ;   Size1 is Size0 + 1,
        (   compound(Term)
        ->  same_shape(Term, Args, _, _),
            append(Args, Terms, Rest)
        ;   Rest = Terms
        ),
        term_size_of(Rest, Size1, Size)
    ).

held_answer(answer(Answer)) :-
    findall(Order-Found, retract(held(Order, Found)), Held),
    keysort(Held, Sorted),
    member(_-Answer, Sorted),
    \+ is_known(Answer),
    set_counter(fair_answers, 1).

%!  remember(+Answer, +Reach)
%   Answer is not given again. Reach says which of its instances are not either:
%   `all`, the `possible` ones, or `none`.
remember(Answer, Reach) :-
    answer_key(Answer, Key),
    assertz(known(Key, Reach)).

remember_by_rating(Answer) :-
    (   Answer = answer(_, _, _, [], _)
    ->  remember(Answer, all)
    ;   remember(Answer, possible)
    ).

%   What an answer says about the query's variables.
answer_key(answer(Variables, Nonground, Conditions, _, _), key(Variables, Loose, Bearing)) :-
    free_variables_in(Variables, Visible),
    other_variables(Nonground, Visible, Hidden),
    other_variables(Nonground, Hidden, Loose),
    (   shares_variable(Conditions, Visible)
    ->  Bearing = Conditions
    ;   Bearing = []
    ).

is_known(Answer) :-
    Answer = answer(_, _, _, Notes, _),
    answer_key(Answer, Key),
    known(Earlier, Reach),
    (   Reach == none
    ->  Notes \== [],
        subsumes_term(Earlier, Key),
        subsumes_term(Key, Earlier)
    ;   ( Reach == all ; Notes \== [] )
    ->  key_covers(Earlier, Key)
    ),
    !.

key_covers(key(General, Loose, Conditions), key(Variables, OwnLoose, OwnConditions)) :-
    (   Conditions == []
    ->  Shared = []
    ;   length(Conditions, Count),
        length(Shared, Count),
        append(Shared, _, OwnConditions)
    ),
    subsumes_term(General-Conditions, Variables-Shared),
    \+ \+ ( General = Variables,
            forall(member(Value, Loose),
                   ( test_fails(ground(Value)) ; shares_variable(Value, OwnLoose) ))
          ).

%!  all_covered(+Variables, +OpenNotes)
%   Whatever this derivation goes on to find is known.
all_covered(Variables, OpenNotes) :-
    known(key(General, [], []), Reach),
    (   Reach == all
    ->  true
    ;   Reach == possible,
        nonvar(OpenNotes)
    ),
    subsumes_term(General, Variables).

% Part of run.pl: calls that wait, and what is left of them in an answer.
%
% Each is waiting(Context, Site, Goal). The Site of a call that waits on its
% predicate's declaration is `declared`, and Context is then its own.

suspend(freeze(X), Waiting, Code) :-
    (   nonvar(X)
    ->  call(Code)
    ;   note_pending(nonvar(X), Started),
        freeze(X, woken(Waiting, Started, Code))
    ).
suspend(when(Condition), Waiting, Code) :-
    (   is_ready(Condition)
    ->  when(Condition, Code)
    ;   note_pending(Condition, Started),
        when(Condition, woken(Waiting, Started, Code))
    ).
% As in output/waking.pl.
suspend(sf_when_bound_further(Term, Aliased), Waiting, Code) :-
    term_variables(Term, Variables),
    term_variables(Aliased, Partners),
    findall(I-J, ( nth0(I, Partners, _), nth0(J, Partners, _), I < J ), Pairs),
    foldl(or_bound, Variables, nonvar(_), Bound),
    foldl(or_aliased(Partners), Pairs, Bound, Condition),
    suspend(when(Condition), Waiting, Code).

or_bound(X, Rest, (nonvar(X) ; Rest)).

or_aliased(Variables, I-J, Rest, (?=(X, Y) ; Rest)) :-
    nth0(I, Variables, X),
    nth0(J, Variables, Y).

is_ready(Condition) :-
    nonvar(Condition),
    is_ready_(Condition).

is_ready_(nonvar(X)) :- nonvar(X).
is_ready_(ground(X)) :- ground(X).
is_ready_(?=(X, Y)) :- ?=(X, Y).
is_ready_((A, B)) :- is_ready(A), is_ready(B).
is_ready_((A ; B)) :- ( is_ready(A) -> true ; is_ready(B) ).

note_pending(Condition, Started) :-
    (   setting(watches_order)
    ->  b_getval(pending, Pending),
        b_setval(pending, [Started-Condition|Pending])
    ;   true
    ).

% If another is ready too, it is up to the system which runs first.
woken(_, started, Code) :-
    b_getval(pending, Before),
    (   Before == []
    ->  true
    ;   exclude(has_started, Before, Pending),
        b_setval(pending, Pending),
        (   member(_-Condition, Pending),
            is_ready(Condition)
        ->  doubt(order)
        ;   true
        )
    ),
    call(Code).

has_started(Started-_) :-
    nonvar(Started).

logged_dif(X, Y, Context, Site) :-
    dif(X, Y),
    (   ( ?=(X, Y) ; setting(dif_is_constraint) )
    ->  true
    ;   b_getval(difs, Difs),
        b_setval(difs, [waiting(Context, Site, dif(X, Y))|Difs])
    ).

%!  stuck_calls(+Term, -Copy, -Stuck, +Residue)
%   The answer has floundered. Stuck lists Condition-Waiting in terms of Copy.
stuck_calls(Term, Copy, Stuck, Residue) :-
    Residue \== [],
    \+ \+ ( copy_term(Residue, _, Goals), member(Goal, Goals), is_delay(Goal) ),
    b_getval(difs, Logged),
    exclude(is_decided, Logged, Difs),
    copy_term(Term-Difs-Residue, Copy-CopiedDifs-_, Goals),
    (   \+ setting(dif_is_constraint),
        memberchk(dif(X, Y), Goals)
    ->  (   CopiedDifs == []
        ->  Rest = [?=(X, Y)-waiting(top, 0, dif(X, Y))]
        ;   reverse(CopiedDifs, InOrder),
            maplist(dif_condition, InOrder, Rest)
        )
    ;   Rest = []
    ),
    foldl(residual, Goals, Stuck, Rest).

is_delay(freeze(_, _)).
is_delay(when(Condition, _)) :-
    \+ ( setting(dif_is_constraint), compares(Condition) ).
is_delay(dif(_, _)) :-
    \+ setting(dif_is_constraint).

compares(Condition) :-
    nonvar(Condition),
    (   Condition = ?=(_, _)
    ;   ( Condition = (A, B) ; Condition = (A ; B) ),
        ( compares(A) ; compares(B) )
    ).

is_decided(waiting(_, _, dif(X, Y))) :-
    ?=(X, Y).

dif_condition(Waiting, ?=(X, Y)-Waiting) :-
    Waiting = waiting(_, _, dif(X, Y)).

residual(Goal, Stuck, Rest) :-
    (   is_delay(Goal),
        ( Goal = freeze(X, Code), Condition = nonvar(X) ; Goal = when(Condition, Code) )
    ->  woken_parts(Code, Condition, Stuck, Rest)
    ;   Stuck = Rest
    ).

woken_parts(_:Code, Condition, Stuck, Rest) :-
    woken_parts(Code, Condition, Stuck, Rest).
woken_parts((A, B), Condition, Stuck, Rest) :-
    woken_parts(A, Condition, Stuck, Middle),
    woken_parts(B, Condition, Middle, Rest).
woken_parts(woken(Waiting, _, _), Condition, [Condition-Waiting|Rest], Rest).

%!  sites_of(+Waiting, -Site, -Callers)
%   Callers are the sites that have led to Site, nearest first.
sites_of(waiting(Context, Own, _), Site, Callers) :-
    (   Own == declared
    ->  context_sites(Context, [Site|Callers])
    ;   Site = Own,
        context_sites(Context, Callers)
    ).

context_sites(top, []).
context_sites(at(Site, _, _, Caller), [Site|Sites]) :-
    context_sites(Caller, Sites).

described_answer(Values, Stuck, answer(Shown, [], [], [], Calls)) :-
    first_few(40, Stuck, Some),
    convlist(described_call, Some, Calls),
    maplist(brief(5000), Values, Shown),
    term_variables(Shown, Variables),
    setting(unbound(Name)),
    maplist(mark_unbound(Name), Variables).

mark_unbound(Name, Variable) :-
    functor(Variable, Name, 1).

described_call(Condition-Waiting, stuck(Site, Values, Reason, chain(First, Omitted, Last))) :-
    sites_of(Waiting, Site, Callers),
    site(Site, Written, Variables),
    arg(3, Waiting, Goal),
    (   var(Written)
    ->  Written = Goal
    ;   arguments_of(Written, Formals),
        arguments_of(Goal, Actuals),
        ignore(maplist(match_if_possible, Formals, Actuals))
    ),
    maplist(brief(24), Variables, Values),
    wait_reason(Condition, Reason),
    first_few(20, Callers, Nearest),
    append(Nearest, Further, Callers),
    reverse(Further, FromTop),
    first_few(20, FromTop, First),
    reverse(Nearest, Last),
    length(Further, Count),
    Omitted is max(0, Count-20).

match_if_possible(Formal, Actual) :-
    (   ( Value = Actual ; subsumes_term(_:_, Actual), Actual = _:Value ),
        subsumes_term(Formal, Value)
    ->  Formal = Value
    ;   true
    ).

wait_reason(nonvar(X), unbound(X)).
wait_reason(ground(X), nonground(Variables)) :-
    term_variables(X, Variables).
wait_reason(?=(X, Y), undecided(BriefX, BriefY)) :-
    brief(24, X, BriefX),
    brief(24, Y, BriefY).
wait_reason((A ; B), all([ReasonA, ReasonB])) :-
    wait_reason(A, ReasonA),
    wait_reason(B, ReasonB).
wait_reason((A, B), any(Reasons)) :-
    exclude(is_ready, [A, B], Missing),
    maplist(wait_reason, Missing, Reasons).

first_few(Count, List, Front) :-
    length(Front, Count),
    append(Front, _, List),
    !.
first_few(_, List, List).

%!  brief(+Room, +Term, -Brief)
%   Brief has `...` for what comes after the first symbols of Term, which may be cyclic.
brief(Room, Term, Brief) :-
    (   acyclic_term(Term)
    ->  brief_part(Term, Brief, Room, _)
    ;   Less is min(Room, 24),
        brief_part(Term, Brief, Less, _)
    ).

brief_part(Term, Brief, Room0, Room) :-
    (   \+ compound(Term)
    ->  Brief = Term,
        Room is Room0-1
    ;   Room0 =< 0
    ->  Brief = '...',
        Room = Room0
    ;   compound_name_arguments(Term, Name, Arguments),
        Room1 is Room0-1,
        foldl(brief_part, Arguments, Briefs, Room1, Room),
        compound_name_arguments(Brief, Name, Briefs)
    ).

%!  term_text(+Term, -Text)
%   Its variables are A, B and so on, or `_` if they occur once.
term_text(Term, Text) :-
    copy_term_nat(Term, Copy),
    term_variables(Copy, Variables),
    (   acyclic_term(Copy)
    ->  term_singletons(Copy, Singletons)
    ;   Singletons = []
    ),
    maplist(anonymous, Singletons, Anonymous),
    maplist(mark_anonymous, Singletons),
    exclude(attvar, Variables, Shared),
    maplist(unmark_anonymous, Singletons),
    foldl(lettered, Shared, Named, 0, _),
    append(Anonymous, Named, Names),
    format(string(Text), "~W", [Copy, [quoted(true), spacing(next_argument), cycles(true), variable_names(Names)]]).

anonymous(Variable, '_' = Variable).
mark_anonymous(Variable) :- put_attr(Variable, real_run, anonymous).
unmark_anonymous(Variable) :- del_attr(Variable, real_run).

lettered(Variable, Name = Variable, Number, Next) :-
    format(atom(Name), "~W", ['$VAR'(Number), [numbervars(true)]]),
    Next is Number+1.

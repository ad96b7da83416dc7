% Part of run.pl: the proof tree of one answer, for `debug`.
%
% Under setting(traces), each call and each clause that it takes go into a log,
% which backtracking undoes. The nodes are numbered from 1, callers first.

log_call(Site, Id, Goal, Caller, at(Site, Id, Serial, Caller)) :-
    nb_getval(serial, Last),
    Serial is Last+1,
    nb_setval(serial, Serial),
    serial_of(Caller, Parent),
    b_getval(log, Log),
    b_setval(log, [call(Serial, Parent, Site, Id, Goal)|Log]).

log_clause(Context, Site) :-
    serial_of(Context, Serial),
    b_getval(log, Log),
    b_setval(log, [clause(Serial, Site)|Log]).

serial_of(top, 0).
serial_of(at(_, _, Serial, _), Serial).

% Runs Body up to its first floundered answer, or up to answer number Which. The
% reply has five numbers for each node: its caller, its site, its predicate, its
% clause, and 1 if it is stuck. A when/2 or dif/2 that is stuck is a node without
% a predicate.
request(tree(Body, Which, Steps), Reply) :-
    outcome(Body, Steps, chosen_answer(Which, count(0), Log, Stuck), Outcome),
    (   Outcome == found
    ->  nodes_of(Log, Stuck, Nodes),
        maplist(node_numbers, Nodes, Rows),
        append(Rows, Numbers),
        Reply = tree(Numbers),
        Tree =.. [nodes|Nodes],
        pairs_keys(Stuck, Conditions),
        nb_setval(tree, Tree-Conditions)
    ;   Reply = Outcome
    ).
request(text(Number, Room), Text) :-
    node_goal(Number, Goal),
    (   Room == whole
    ->  Shown = Goal
    ;   Goal =.. [Name|Arguments],
        maplist(brief(Room), Arguments, Briefs),
        Shown =.. [Name|Briefs]
    ),
    term_text(Shown, Text).
request(fits(Number, Modes), true) :-
    node_goal(Number, Goal),
    arguments_of(Goal, Arguments),
    member(Types, Modes),
    fits(Types, Arguments).
% The arguments, from 0, that hold a variable which some call waits for; or else any variable.
request(unbound(Number), Places) :-
    node_goal(Number, Goal),
    arguments_of(Goal, Arguments),
    nb_getval(tree, _-Conditions),
    findall(Place, ( nth0(Place, Arguments, Argument), shares_variable(Argument, Conditions) ), Awaited),
    findall(Place, ( nth0(Place, Arguments, Argument), \+ ground(Argument) ), Open),
    (   Awaited == []
    ->  Places = Open
    ;   Places = Awaited
    ).

shares_variable(Term, Other) :-
    term_variables(Term, Variables),
    outside(Term, Other, Loose),
    \+ same_length(Variables, Loose).

chosen_answer(floundered, _, Copy, Stuck, Residue) :-
    b_getval(log, Log),
    stuck_calls(Log, Copy, Stuck, Residue).
chosen_answer(Number, Count, Log, [], _) :-
    integer(Number),
    arg(1, Count, Before),
    After is Before+1,
    nb_setarg(1, Count, After),
    After =:= Number,
    b_getval(log, Log).

node_goal(Number, Goal) :-
    nb_getval(tree, Tree-_),
    arg(Number, Tree, node(_, _, Id, _, _, Whole)),
    (   Id =:= -1,
        ( Whole = when(_, Held) ; Whole = freeze(_, Held) ),
        without_module(Held, user, _, Goal),
        callable(Goal)
    ->  true
    ;   Goal = Whole
    ).

node_numbers(node(Parent, Site, Id, Clause, Stuck, _), [Parent, Site, Id, Clause, Stuck]) :-
    ignore(Clause = 0),
    ignore(Stuck = 0).

nodes_of(Log, Stuck, Nodes) :-
    reverse(Log, Events),
    nb_getval(serial, Count),
    Size is Count+1,
    functor(BySerial, serials, Size),
    arg(1, BySerial, 0-_),
    logged_nodes(Events, BySerial, 1, Nodes, Rest),
    foldl(stuck_node(BySerial), Stuck, Rest, []).

by_serial(Serial, BySerial, Entry) :-
    Index is Serial+1,
    arg(Index, BySerial, Entry).

logged_nodes([], _, _, Rest, Rest).
logged_nodes([clause(Serial, Site)|Events], BySerial, Number, Nodes, Rest) :-
    % A copy of a call may have run as well.
    ignore(by_serial(Serial, BySerial, _-node(_, _, _, Site, _, _))),
    logged_nodes(Events, BySerial, Number, Nodes, Rest).
logged_nodes([call(Serial, Caller, Site, Id, Goal)|Events], BySerial, Number, [Node|Nodes], Rest) :-
    by_serial(Caller, BySerial, Parent-_),
    % The caller of a copy may have been undone.
    ignore(Parent = 1),
    Node = node(Parent, Site, Id, _, _, Goal),
    by_serial(Serial, BySerial, Number-Node),
    Next is Number+1,
    logged_nodes(Events, BySerial, Next, Nodes, Rest).

stuck_node(BySerial, _-Waiting, Nodes, Rest) :-
    Waiting = waiting(Context, Own, Goal),
    nearest_logged(Context, BySerial, Serial, Number-Node),
    (   Own == declared,
        serial_of(Context, Serial)
    ->  arg(5, Node, 1),
        Nodes = Rest
    ;   Own == declared
    ->  Context = at(Site, Id, _, _),
        Nodes = [node(Number, Site, Id, 0, 1, Goal)|Rest]
    ;   Nodes = [node(Number, Own, -1, 0, 1, Goal)|Rest]
    ).

% Inside findall/3 the calls are undone, but a copy of one that waits may be left.
nearest_logged(Context, BySerial, Serial, Entry) :-
    serial_of(Context, Own),
    by_serial(Own, BySerial, Found),
    (   nonvar(Found),
        Found = _-Node,
        ( Own =:= 0 ; nonvar(Node), arg(1, Node, Parent), nonvar(Parent) )
    ->  Serial = Own,
        Entry = Found
    ;   arg(4, Context, Caller),
        nearest_logged(Caller, BySerial, Serial, Entry)
    ).

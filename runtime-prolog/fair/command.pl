% Part of fair.pl: its side of the `explore` command.
%
% The command writes search.pl, a file of encoding(Name), perhaps any_system,
% rule(Head, Body), reaches_delay(Head) and query(Variables, Body), and sends
% the depth limit on standard input. Each event goes to standard output as one
% line, event(Event). To an answer the command replies with the Reach for
% remember/2, or `stop`. Then it may ask for another search. At its time limit
% it ends the process.

:- dynamic(served_query/2).

serve :-
    catch(serve_searches, Error, send_error(Error)),
    halt.

serve_searches :-
    repeat,
    read(user_input, MaxDepth),
    (   integer(MaxDepth)
    ->  once(serve_search(MaxDepth)),
        fail
    ;   !
    ).

serve_search(MaxDepth) :-
    for_each_term('search.pl', keep_served),
    retract(served_query(Variables, Body)),
    search_event(query(Variables, Body, stuck), MaxDepth, Event),
    serve_event(Event, Reply),
    Reply == stop.

keep_served(encoding(Name)) :-
    start_program(Name).
keep_served(any_system) :-
    assertz(any_system).
keep_served(rule(Head, Body)) :-
    add_rule(Head, Body).
keep_served(reaches_delay(Head)) :-
    assertz(reaches_delay(Head)).
keep_served(query(Variables, Body)) :-
    assertz(served_query(Variables, Body)).

serve_event(Event, Reply) :-
    (   Event = answer(Answer)
    ->  send(Answer),
        read(user_input, Reply),
        remember(Answer, Reply)
    ;   send(Event)
    ).

send_error(Error) :-
    (   Error = error(resource_error(_), _)
    ->  send(end(memory_limit))
    ;   send(raised(Error))
    ).

%   The first newline ends whatever the engine has printed, such as a prompt.
send(Event) :-
    nl,
    write_plainly(event(Event)),
    write('.'),
    nl,
    flush_output.

:- if(current_prolog_flag(dialect, swi)).

write_plainly(Term) :-
    set_stream(user_output, encoding(utf8)),
    write_term(Term, [quoted(true), ignore_ops(true)]).

:- else.

%   With ignore_ops(true), GNU Prolog would write lists as '.'/2.
write_plainly(Term) :-
    findall(op(Priority, Type, Name), ( current_op(Priority, Type, Name), Name \== (',') ), Ops),
    forall(member(op(_, Type, Name), Ops), op(0, Type, Name)),
    write_term(Term, [quoted(true)]),
    maplist(call, Ops).

:- endif.
